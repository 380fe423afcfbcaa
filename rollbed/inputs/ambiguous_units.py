"""Spellings that people use for two things. Each keeps pint's meaning, so that saved files open, and warns."""

import re
from collections.abc import Mapping
from typing import Any

from rollbed.errors import WarningText
from rollbed.inputs.kinds import plain

_PREFIX = "(?:[kMm]|kilo|mega)?"
# The spellings, what they are taken for, what else they may mean, and what to write.
_MEANINGS = (
    (f"{_PREFIX}gal(?:lon)?s?", "US gallons of 3.785 l", "imperial ones of 4.546 l", "l or m3"),
    ("(?:pint|pt|quart|qt|gill|cup|floz|peck|bushel|bu)s?", "the US measure", "the imperial one", "l or m3"),
    (f"{_PREFIX}(?:bbl|barrel)s?", "barrels of 119 l", "oil barrels of 159 l", "l or m3"),
    ("M[lL]", "megalitres", "millilitres", "m3 or ml"),
    ("(?:cwt|hundredweight)s?", "100 lb", "112 lb", "lb or kg"),
    ("(?:bag|quarter)s?", "a fixed mass (94 lb a bag, 28 lb a quarter)", "any other", "lb or kg"),
    ("dt", "100 kg", "dry tons", "kg or t"),
    ("(?:[kMm]|kilo|mega)tons?", "a multiple of the short ton", "metric tons", "kg or t"),
    ("Mg(?! ?/)", "tonnes", "milligrams", "t or mg"),
    ("kp[hs]|KPH", "a speed in kilometres", "a mass flow", "m/s or kg/h"),
    ("M(?:Btu|BTU)s?", "a million Btu", "a thousand", "MMBtu or kBtu"),
    ("m(?:Btu|BTU|J|Pa)", "a thousandth of the unit", "a multiple of it", "the unit with k or M, or alone"),
    ("hp|horsepower", "746 W", "the metric 735 W", "kW"),
    (
        r"(?<=/)(?:a|yr|year|month|week)|(?:year|month|week)(?=\^-1)",
        "calendar time, without a stop",
        "the hours of operation in it",
        "h",
    ),
)
_ANY = "|".join(spellings for spellings, *_ in _MEANINGS)


def ambiguous_units(typed: Mapping[str, Any]) -> list[WarningText]:
    """A warning for each value whose unit has two meanings. `typed` has the values by the place that gave them."""
    warnings = []
    for place, value in typed.items():
        items = plain(value[:1] if getattr(value, "ndim", 0) else value)
        texts = {item for item in (items if isinstance(items, list) else [items]) if isinstance(item, str)}
        # A unit follows a number.
        text = " ".join(sorted(re.sub(r"^\D*|(?<=/) ", "", own) for own in texts))
        for spellings, taken, other, cure in _MEANINGS if _search(_ANY, text) else ():
            if found := _search(spellings, text):
                message = f"{place}: {found[0]!r} is read as {taken}, but may mean {other}. To be sure, write {cure}."
                warnings.append(WarningText("ambiguous unit", message))
    return warnings


def _search(spellings: str, text: str) -> re.Match[str] | None:
    return re.search(rf"(?<![^\W\d])(?:{spellings})(?![^\W\d])", text)
