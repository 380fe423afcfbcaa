"""Which US unit stands for an SI one, and numbers and sentences in it."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from rollbed.inputs.units import Conversion, conversion
from rollbed.reports.wording import Rounded, significant, typeset

US_UNITS = {
    "degC": "degF", "K": "degR", "K/min": "degF/min", "degC/min": "degF/min", "K/s": "degF/s",
    "m": "ft", "cm": "in", "mm": "in", "m2": "ft2", "m3": "ft3", "m2/s": "ft2/h",
    "m/s": "ft/min", "m3/h": "ft3/min", "m3/s": "ft3/min", "m3/min": "ft3/min",
    "g": "oz", "kg": "lb", "t": "lb", "kg/s": "lb/h", "kg/min": "lb/h", "kg/h": "lb/h", "t/h": "lb/h",
    "kg/kg": "lb/lb", "kg/(kg min)": "lb/(lb min)", "g/kg": "grain/lb", "kg/m3": "lb/ft3",
    "kg/(m h)": "lb/(ft h)", "kW/K": "kBtu/(h degF)", "W/K": "Btu/(h degF)",
    "kg/(m2 h)": "lb/(ft2 h)", "g/(m2 s)": "lb/(ft2 h)", "kg/(m2 s)": "lb/(ft2 h)", "kg/(m3 h)": "lb/(ft3 h)",
    "Pa": "inH2O", "mbar": "inH2O", "kPa": "psi", "bar": "psi", "MPa": "psi",
    "J": "Btu", "kJ": "Btu", "MJ": "kBtu", "GJ": "MMBtu", "W": "Btu/h", "kW": "kBtu/h", "MW": "MMBtu/h",
    "J/kg": "Btu/lb", "kJ/kg": "Btu/lb", "MJ/kg": "Btu/lb", "kW/t": "hp/short_ton",
    "J/(kg K)": "Btu/(lb degF)", "kJ/(kg K)": "Btu/(lb degF)",
    "W/(m K)": "Btu/(h ft degF)", "W/(m2 K)": "Btu/(h ft2 degF)",
}  # fmt: skip
# No temperature here is as low as this, in K, and no drop of pressure as high as that, in Pa.
COLDEST, LARGEST_DROP = 200.0, 5e4

_BY_SPELLING = {spelling: unit for unit in US_UNITS for spelling in (unit, typeset(unit))}
_PRICE = r"(?:[A-Z]{3}|[$€£¥])/t"
_UNIT = "|".join([_PRICE, *map(re.escape, sorted(_BY_SPELLING, key=len, reverse=True))])
_NUMBER = r"(?:(?<![\d.])[-+−])?(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?(?:e[-+]?\d+)?"
_JOINT = r"(?:,? (?:to|and|or) |, |\.\.| ?[-–×] ?| x | ?(?:\+-|±) ?)"
# What is quoted was typed, or is to be typed. A number that counts runs or stages starts no list.
_COUNTED = r"(?i:\b(?:run|stage|row|line|column|cell|table|case|class|eq\.)s?) \d+(?=,| to| and)"
_SPARED = rf"""(?<!\w)(?:"[^"]*"|'[^']*')|{_COUNTED}"""
# The long patterns are compiled when first used, which a report in SI never does.
_QUANTITIES = (
    rf"{_SPARED}|(?:(?<![\w.^/-])|(?<=\.\.))(?P<numbers>{_NUMBER}(?:{_JOINT}{_NUMBER}){{0,40}})"
    rf"(?P<gap> ?)(?P<unit>{_UNIT})(?![\w/^(⁻]|\.\w| ?/)"
)
_BOUND = r"(?:no limit to|at most|at least|[±<>≤≥]|\+-)"
_BARE = rf"\s*{_BOUND}? ?{_NUMBER}(?:{_JOINT}{_NUMBER})*(?: to no limit| throughout)?\s*"
_BRACKETS = re.compile(r"\[([^][]*)\]")
_DRIVE = re.compile(r"(?i)(?:power|fan|paddle|electric|motor)[^.,;]*$")


class UsUnit(NamedTuple):
    name: str
    convert: Conversion

    def relabelled(self, label: str) -> str:
        return _BRACKETS.sub(f"[{self.name}]", label, count=1)


def in_brackets(label: str) -> str:
    return found[1] if (found := _BRACKETS.search(label)) else ""


def us_unit(unit: str, subject: str = "", cells: Iterable[Any] = ()) -> UsUnit | None:
    """`subject` names what is measured, and `cells` hold its numbers. None unless all of those can be converted."""
    cells = list(map(str, cells))
    if any(map(is_unread, cells)):
        return None
    unit = unit.replace("\N{NO-BREAK SPACE}", " ")
    if re.fullmatch(_PRICE, unit):
        return UsUnit(unit.replace("/t", "/short ton"), _conversion("1/t", "1/short_ton"))
    if unit.startswith("kg/kg "):
        return UsUnit(unit.replace("kg", "lb"), Conversion(1.0))
    if unit not in _BY_SPELLING:
        return None
    unit = _BY_SPELLING[unit]
    name = US_UNITS[unit]
    texts = (text for cell in cells if is_bare(cell) for text in re.findall(_NUMBER, cell))
    largest = max((abs(_value(text)) for text in texts), default=0.0)
    if unit == "K" and largest < COLDEST:
        return UsUnit("degF", _conversion(unit, name))
    if name == "inH2O" and _conversion(unit, "Pa")(largest) > LARGEST_DROP:
        name = "psi"
    elif unit in ("W", "kW") and _DRIVE.search(subject):
        name = "hp"
    return UsUnit(name.replace("_", " "), _conversion(unit, name))


def is_bare(text: str) -> bool:
    """Whether it is a number, a range or a list, without a unit."""
    return bool(re.fullmatch(_BARE, text.replace("\N{NO-BREAK SPACE}", " ")))


def is_unread(cell: str) -> bool:
    """Whether it holds numbers without a unit, in a form that is not known here, such as 20 (10 to 29)."""
    return (
        not is_bare(cell) and bool(re.search(r"\d", cell)) and not re.search(r"%|[^\W\d]", re.sub(r"to|\de", "", cell))
    )


def us_cell(cell: str, unit: UsUnit) -> str:
    """A cell for which `unit` holds, unless it has units of its own."""
    if isinstance(cell, Rounded):
        return significant(_converted(cell.value, unit.convert), cell.digits)
    return _numbers(cell, unit) if is_bare(cell) else us_text(cell)


def us_text(text: str) -> str:
    def converted(found: re.Match[str]) -> str:
        unit = found["unit"] and us_unit(found["unit"], text[: found.start()][-40:], [found["numbers"]])
        # Without a gap, 3t or 5g may as well be a name.
        if not unit or not (found["gap"] or found["unit"].startswith("°")):
            return found[0]
        name = unit.name if found["unit"].isascii() else typeset(unit.name)
        return f"{_numbers(found['numbers'], unit, text[: found.start()])} {name}"

    return re.sub(r"\b(per|a|each)( dry)? tonne\b", r"\1\2 short ton", re.sub(_QUANTITIES, converted, text))


def _numbers(text: str, unit: UsUnit, before: str = "") -> str:
    """Each keeps as many digits as it had, and at least three."""

    def converted(found: re.Match[str]) -> str:
        is_spread = (before + text[: found.start()]).rstrip().endswith(("+-", "±"))
        convert = Conversion(unit.convert.scale) if is_spread else unit.convert
        digits = len(re.sub(r"\D", "", found[0].partition("e")[0]).strip("0"))
        value = _converted(_value(found[0]), convert)
        return "+" * found[0].startswith("+") + significant(value, max(digits, 4 if convert.offset else 3))

    return re.sub(rf"(?:(?<=\+-)|(?!(?<=\+)-)){_NUMBER}", converted, text)


def _converted(value: float, convert: Conversion) -> float:
    return round(convert(value), 9) if convert.offset else convert(value)


def _value(text: str) -> float:
    return float(text.replace(",", "").replace("−", "-"))


def _conversion(unit: str, target: str) -> Conversion:
    found = conversion(unit, target)
    assert found is not None
    return found
