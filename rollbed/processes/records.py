"""Named numbers in two forms: objects for plain Python, and numpy records for compiled code.

What is fixed is declared as a NamedTuple, and what changes as a class that has nothing but annotations.
A field annotated as `Annotated[list[Item], length]` is an array within its record.
"""

import functools
import operator
from collections.abc import Callable, Sequence
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np


@functools.cache
def record_type(kind: Any) -> np.dtype:
    if kind in (int, float):
        return np.dtype(np.int64 if kind is int else np.float64)
    if get_origin(kind) is Annotated:
        items, length = get_args(kind)
        return np.dtype((record_type(get_args(items)[0]), length))
    return np.dtype([(name, record_type(field)) for name, field in _fields(kind).items()], align=True)


def blank(kind: Any) -> Any:
    """An object with every number zero."""
    return _maker(kind)()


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
def _maker(kind: Any) -> Callable[[], Any]:
    if kind in (int, float):
        return kind
    if get_origin(kind) is Annotated:
        item, length = _maker(get_args(get_args(kind)[0])[0]), get_args(kind)[1]
        return lambda: [0.0] * length if item is float else [item() for _ in range(length)]
    makers = [(name, _maker(field)) for name, field in _fields(kind).items()]

    def make() -> Any:
        item = kind()
        for name, make_field in makers:
            setattr(item, name, make_field())
        return item

    return make


@functools.cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    """From an object to the nested tuples and lists that numpy takes for its record."""
    if kind in (int, float):
        return kind
    if get_origin(kind) is Annotated:
        read_item = _reader(get_args(get_args(kind)[0])[0])
        return lambda items: list(map(read_item, items))
    fields, readers = operator.attrgetter(*_fields(kind)), list(map(_reader, _fields(kind).values()))
    return lambda item: tuple(map(operator.call, readers, fields(item)))


@functools.cache
def _fields(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind, include_extras=True)
