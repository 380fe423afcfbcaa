"""Named numbers in two forms: objects for plain Python, and numpy records for compiled code.

What is fixed is declared as a NamedTuple, and what changes as a class that has nothing but annotations.
A field annotated as `Annotated[list[Item], length]` is an array within its record. A bare `list[Item]` takes its
`length` from the caller.
"""

import functools
import operator
from collections.abc import Callable, Sequence
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np

# An index that is never negative. Compiled code then need not test whether it counts from the end.
Place = Annotated[int, "unsigned"]
_NUMBERS = {int: np.int64, float: np.float64, Place: np.uint32}


@functools.cache
def record_type(kind: Any, length: int = 0) -> np.dtype:
    if kind in _NUMBERS:
        return np.dtype(_NUMBERS[kind])
    if array := _array(kind, length):
        return np.dtype((record_type(array[0]), array[1:]))
    return np.dtype([(name, record_type(field, length)) for name, field in _fields(kind).items()], align=True)


def blank(kind: Any, length: int = 0) -> Any:
    """An object with every number zero."""
    return _maker(kind, length)()


def fill(records: np.ndarray, fields: Any) -> None:
    """From a NamedTuple whose numbers may be arrays, with an entry for each record."""
    if not isinstance(fields, tuple):
        records[...] = fields
        return
    for index, value in enumerate(fields):
        fill(records[fields._fields[index]] if hasattr(fields, "_fields") else records[..., index], value)


def as_records(items: Sequence[Any], kind: Any) -> np.recarray:
    return np.array(list(map(_reader(kind), items)), record_type(kind)).view(np.recarray)


def plain_floats(fields: Any, index: int = 0) -> Any:
    """Of one case, where the numbers are arrays. numpy's scalars would make plain Python several times slower."""
    if isinstance(fields, tuple):
        items = (plain_floats(field, index) for field in fields)
        return type(fields)(*items) if hasattr(fields, "_fields") else tuple(items)
    if isinstance(fields, np.ndarray | np.generic):
        return np.asarray(fields).item(index if fields.size > 1 else 0)
    return fields


@functools.cache
def _maker(kind: Any, length: int = 0) -> Callable[[], Any]:
    if kind in _NUMBERS:
        return float if kind is float else int
    if array := _array(kind, length):
        item, count = _maker(array[0]), array[1]
        return lambda: [0.0] * count if item is float else [item() for _ in range(count)]
    makers = [(name, _maker(field, length)) for name, field in _fields(kind).items()]

    def make() -> Any:
        item = kind()
        for name, make_field in makers:
            setattr(item, name, make_field())
        return item

    return make


@functools.cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    """From an object to the nested tuples and lists that numpy takes for its record."""
    if kind in _NUMBERS:
        return float if kind is float else int
    if array := _array(kind, 0):
        read_item = _reader(array[0])
        return lambda items: list(map(read_item, items))
    fields, readers = operator.attrgetter(*_fields(kind)), list(map(_reader, _fields(kind).values()))
    return lambda item: tuple(map(operator.call, readers, fields(item)))


def _array(kind: Any, length: int) -> tuple[Any, int] | None:
    """The kind of its items and their number, if it is one."""
    if get_origin(kind) is Annotated:
        kind, length = get_args(kind)
    return (get_args(kind)[0], length) if get_origin(kind) in (list, tuple) else None


@functools.cache
def _fields(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind, include_extras=True)
