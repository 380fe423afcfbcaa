"""Hands plain functions to numba, and keeps the machine code for the next process.

numba's own cache looks only at the entry's file, trusts what it finds, and is written in place. So each
build gets a folder of its own, named after every source that went into it. The folder is filled under a
draft name and then renamed, and is used only while its checksum holds.
"""

import contextlib
import hashlib
import inspect
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

from rollbed.processes.whole_program import compile_whole
from rollbed.progress import announce
from rollbed.storage import cache_folder, draft_path
from rollbed.version import __version__

CHECKSUM = "checksum"
# The kernels that were used last are kept, but few of other versions: another environment may still need those.
MOST_KERNELS, MOST_OF_OTHER_VERSIONS = 40, 2


def compile_kernel(entry: Callable[..., None], fixed: dict[str, int], *example: Any) -> Callable[..., None]:
    """`entry` and all that it calls, compiled for arguments like `example`. It runs without the GIL.

    `fixed` gives the fields that are the same in every call, as in {"case.layout": 0}.
    """
    functions = _reachable(entry)
    signature = tuple(map(numba.typeof, example))
    folder = cache_folder() / f"kernel-{__version__}-{_fingerprint(entry, functions, (signature, fixed))}"

    def build(cache: bool) -> Callable[..., None]:
        return compile_whole(entry, functions, fixed, signature, cache)

    with contextlib.suppress(OSError):
        if (folder / CHECKSUM).read_text(errors="replace") == _checksum(folder):
            with contextlib.suppress(OSError):
                (folder / CHECKSUM).touch()
            with _caching_in(folder):
                return build(cache=True)
    announce("Compiling the fast solver for this kind of dryer (some seconds, once) ...")
    draft = draft_path(folder)
    try:
        draft.mkdir(parents=True)
        with _caching_in(draft):
            kernel = build(cache=True)
        (draft / CHECKSUM).write_text(_checksum(draft))
        shutil.rmtree(folder, ignore_errors=True)
        with contextlib.suppress(OSError):  # another process was quicker
            draft.rename(folder)
        _remove_stale(folder)
        return kernel
    except OSError as error:
        announce(f"Cannot keep it in {folder.parent} ({error.strerror}): set ROLLBED_CACHE to another folder.")
        return build(cache=False)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _remove_stale(newest: Path) -> None:
    def last_used(folder: Path) -> float:
        try:
            return (folder / CHECKSUM).stat().st_mtime
        except OSError:
            return 0.0

    kernels = sorted(newest.parent.glob("kernel-*"), key=last_used, reverse=True)
    others = [folder for folder in kernels if not folder.name.startswith(f"kernel-{__version__}-")]
    for folder in {*others[MOST_OF_OTHER_VERSIONS:], *kernels[MOST_KERNELS:]}:
        shutil.rmtree(folder, ignore_errors=True)


def _reachable(entry: Callable[..., Any]) -> list[Any]:
    """Every plain function that `entry` names, directly or through others."""
    found, waiting = [], [entry]
    while waiting:
        named = inspect.getclosurevars(caller := waiting.pop())
        # A closure may hold a module of functions, such as a solid model.
        held = [
            value for module in named.nonlocals.values() if inspect.ismodule(module) for value in vars(module).values()
        ]
        # A function may be named through its module, as those of `from_ht` are.
        for module in filter(inspect.ismodule, named.globals.values()):
            held += [getattr(module, name, None) for name in caller.__code__.co_names]
        for value in (*named.globals.values(), *named.nonlocals.values(), *held):
            if inspect.isfunction(value) and value not in found:
                found.append(value)
                waiting.append(value)
    # Newer Pythons give the names in another order in each process, which would never find its kernel again.
    return sorted(found, key=lambda function: (function.__module__, function.__qualname__))


def _fingerprint(entry: Callable[..., Any], functions: list[Any], signature: tuple[Any, ...]) -> str:
    # Constants are compiled in too, wherever they were defined, so their values count beside the sources.
    constants = sorted(
        (function.__module__, name, value)
        for function in functions
        for name, value in inspect.getclosurevars(function).globals.items()
        if isinstance(value, int | float | tuple)
    )
    sources = sorted({Path(inspect.getfile(function)) for function in (entry, compile_whole, *functions)})
    entry_file = Path(inspect.getfile(entry))
    facts = (
        constants,
        [function.__qualname__ for function in functions],
        signature,
        [path.read_bytes() for path in sources],
        # What numba's index looks at: if it differed, numba would compile into a finished folder.
        (str(entry_file), entry_file.stat().st_mtime, sys.version, numba.__version__),
        (binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()),
    )
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def _checksum(folder: Path) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(folder.rglob("*.nb?")))).hexdigest()


@contextlib.contextmanager
def _caching_in(folder: Path) -> Iterator[None]:
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        yield
    finally:
        numba.config.CACHE_DIR = before
