"""The packed-bed correlations of the ht library. It is slow to import, so that waits until one is used."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    if not name.startswith("Nu_"):
        raise AttributeError(name)
    return globals().setdefault(name, getattr(import_module("ht.conv_packed_bed"), name))
