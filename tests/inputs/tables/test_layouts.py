"""Tables as laboratories lay them out."""

import datetime

import numpy as np
import openpyxl
import pandas as pd
import pint
import pytest

from rollbed import InputError
from rollbed.inputs.tables import read_table
from tests.table_requests import DRYING, ISOTHERM, TGA

A = [(0, 50), (10, 41.5), (20, 36), (30, 33)]
B = [(0, 60), (10, 48), (20, 40.5), (30, 35)]


@pytest.fixture
def workbook(tmp_path):
    def from_sheets(sheets, formats=(), **options):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            page = book.create_sheet(name)
            for row in rows:
                page.append(row)
            for column, number_format in formats:
                for cell in page[column]:
                    cell.number_format = number_format
        book.save(tmp_path / "test.xlsx")
        return read_table(tmp_path / "test.xlsx", *DRYING, **options)

    return from_sheets


def points(table):
    """Minutes and grams."""
    return [
        list(zip((curve["time"] / 60).round(6).tolist(), (curve["mass"] * 1000).round(6).tolist(), strict=True))
        for curve in table.curves
    ]


def rows(pairs, form="{},{}"):
    return "|".join(form.format(*pair) for pair in pairs) + "|"


def beside(form):
    return rows([(*a, *b) for a, b in zip(A, B, strict=True)], form)


HEAD = "Time (min),Mass (g)|"
ONE_CURVE = {
    "title": "Drying time and mass of pine||" + HEAD + rows(A),
    "metadata": "Date,2025-03-14|Sample mass (g),50|Operator,AB||" + HEAD + rows(A),
    "metadata across": "Date,Sample mass (g)|2025-03-14,50||" + HEAD + rows(A),
    "units row": "Time,Mass|min,g|" + rows(A),
    "units row in brackets": "Time,Mass||[min],[g]||" + rows(A),
    "logger header": '"TOA5","st","CR1000"|"Time","Mass"|"min","g"|"Smp","Avg"|' + rows(A),
    "commented header": "# oven 2|# time/min,mass/g|" + rows(A),
    "a comment like a header": "# Simulated, mass in g, over a time of 4 s, at any temperature|" + HEAD + rows(A),
    "gross beside net": "Time (min),Tray + sample (g),Tray (g),Sample (g)|"
    + rows([(t, m + 5, m) for t, m in A], "{},{},5,{}"),
    "a logger's flag": HEAD + rows(A[:2]) + "15,-9999|" + rows(A[2:]),
    "deviations": HEAD + rows(A, "{},{} ± 0.5"),
    "whole lines in quotes": '"Time (min),Mass (g)"|' + rows(A, '"{},{}"'),
    "hours point minutes": "Time (h.mm),Mass (g)|" + rows(A, "0.{:02},{}"),
    "beside another log": "Time (min),Mass (g),,Time (min),T (°C)|" + rows(A, "{0},{1},,{0}.5,50") + ",,,80,50",
    "comments": HEAD + rows(A[:2]) + "# 15,99|door opened, reweighed|" + rows(A[2:]),
    "repeated header": HEAD + rows(A[:2]) + "|Page 2|" + HEAD + rows(A[2:]),
    "empty rows and columns": "||,Time (min),,Mass (g),|" + rows(A, ",{},,{},|,,,,"),
    "notes": "Time (min),Mass (g),Note|" + rows(A[:2]) + '20,36,"turned, then\nweighed"|30,33,6" tray',
    "constants beside": "Time (min),Mass (g),,,|0,50,,Dry mass (g),30|10,41.5,,Tare (g),5|20,36|30,33",
    "derived columns": "Time (min),Time (h),Mass loss (g),Mass (g),Dry mass (g),Tray mass (g),Rate (g/min)|"
    + rows([(t, round(t / 60, 1), 50 - m, m) for t, m in A], "{},{},{},{},30,5,1"),
    "net and gross": "Time (min),Gross weight (g),Net weight (g)|" + rows([(t, m + 5, m) for t, m in A], "{},{},{}"),
    "a number for each row": "Sample,Time (min),Mass (g)|" + rows([(t + 1, t, m) for t, m in A], "{},{},{}"),
    "missing cells": HEAD + rows(A[:2]) + "12,|14,n/a|16,-|18,#DIV/0!|" + rows(A[2:]) + "40,|50,",
    "totals": HEAD + rows(A) + "Mean,40.1|Total loss,17",
    "totals in a label column": "No,Time (min),Mass (g)|" + rows(A, ",{},{}") + "Total,60,160.5",
    "another table below": HEAD + rows(A) + "|Tray,Load|1,20|2,30|3,25",
    "newest first": HEAD + rows(A[::-1]),
    "on its side": "Time (min),0,10,20,30|Mass (g),50,41.5,36,33",
    "spaces": "Time (min)   Mass (g)|" + rows(A, "  {}     {}"),
    "single spaces": "# t/min m/g|" + rows(A, "{} {}"),
    "decimal commas": "sep=;|Zeit [min];Masse [g]|" + rows(A, "{};{}").replace(".", ","),
    "quoted decimal commas": HEAD + rows(A, '"{}","{}"').replace(".", ","),
    "units in cells": "Time,Mass|0,50 g|10 min,41.5 g|20 min,0.036 kg|0.5 h,33 g".replace("|0,", "|0 min,"),
    "hours and minutes": "Hours,Minutes,Mass (g)|" + rows(A, "0,{},{}"),
    "clock": "Time,Mass (g)|8:40,50|8:50,41.5|9:00,36|9:10,33",
    "midnight": "Time,Mass (g)|23:45,50|23:55,41.5|0:05,36|0:15,33",
    "noon": "Time,Mass (g)|12:45,50|12:55,41.5|1:05,36|1:15,33",
    "am and pm": "Time,Mass (g)|11:45 AM,50|11:55 AM,41.5|12:05 PM,36|12:15:00 p.m.,33",
    "stopwatch": "Time (mm:ss),Mass (g)|00:00,50|10:00,41.5|20:00,36|30:00,33",
    "date once a day": "Date,Time,Mass (g)|31.12.2024,23:45,50|,23:55,41.5|1.1.2025,0:05,36|,0:15,33",
    "day and clock": "Day,Time,Mass (g)|1,23:45,50|1,23:55,41.5|2,0:05,36|2,0:15,33",
    "summer time": "Timestamp,Mass (g)|2025-03-30T01:45+01:00,50|2025-03-30T01:55+01:00,41.5|"
    "2025-03-30T03:05+02:00,36|2025-03-30T01:15:00.000Z,33",
    "month names": 'Date,Mass (g)|31-Mar-25 23:45,50|31 March 2025 23:55,41.5|"Apr 1, 2025 0:05",36|1 Apr 2025 0:15,33',
    "month first": "Date,Mass (g)|7/3/26 23:45,50|7/3/26 23:55,41.5|7/4/26 0:05,36|7/4/26 0:15,33",
    "day first": "Date,Mass (g)|3/7/26 23:45,50|3/7/26 23:55,41.5|4/7/26 0:05,36|4/7/26 0:15,33",
    "seconds since 1970": "timestamp,mass_g|" + rows([(1_700_000_000 + 60 * t, m) for t, m in A]),
    "date and clock with spaces": "Date Time Mass(g)|" + rows(A, "2025-03-14 8:{:02} {}"),
    "stamp with spaces": "Timestamp   Mass (g)|" + rows(A, "2025-03-14 8:{:02}   {}"),
    "clock beside elapsed time": "Clock,Elapsed (min),Mass (g)|" + rows(A, "8:00,{},{}"),
}
TWO_CURVES = {
    "side by side": "A,,,B,|Time (min),Mass (g),,Time (min),Mass (g)|" + beside("{},{},,{},{}"),
    "side by side without a gap": "Mass (g),Time (min),Mass (g),Time (min)|" + beside("{1},{0},{3},{2}"),
    "side by side, one lower": "Time (min),Mass (g),,,|0,50,,,|10,41.5,,Time (min),Mass (g)|20,36,,0,60|30,33,,10,48|"
    ",,,20,40.5|,,,30,35",
    "shared time": "Time (min),Mass A (g),Mass B (g),Mean mass (g),SD (g)|" + beside("{0},{1},{3},1,1"),
    "shared time, named samples": "Time (min),Pine (g),Oak (g)|" + beside("{0},{1},{3}"),
    "shared time, lettered samples": "Time (min),Sample C (g),Sample D (g)|" + beside("{0},{1},{3}"),
    "merged header": "Time,Mass (g),|min,A,B|" + beside("{0},{1},{3}"),
    "merged header over numbers": "Time (min),Mass (g),|,1,2|" + beside("{0},{1},{3}"),
    "title over letters": ",Mass (g),|Time (min),A,B|" + beside("{0},{1},{3}"),
    "long": "Sample,Time (min),Mass (g)|" + beside("A,{},{}|B,{},{}"),
    "long, numbered": "Sample,Time (min),Mass (g)|" + beside("#1,{},{}|#2,{},{}"),
    "long, labelled once": "Sample,Time (min),Mass (g)|A" + rows(A, ",{},{}") + "B" + rows(B, ",{},{}"),
    "long, an unknown label": "Holzart,Time (min),Mass (g)|" + beside("Kiefer,{},{}|Eiche,{},{}"),
    "long, by temperature": "T (°C),Time (min),Mass (g)|" + beside("50,{},{}|60,{},{}"),
    "long, timed once": "Time (min),Rep,Mass (g)|" + beside("{0},1,{1}|,2,{3}"),
    "restart": HEAD + rows(A) + rows(B),
    "restart under a title": HEAD + "Run 1|" + rows(A) + "|Run 2|" + rows(B),
    "restart under a header": "Pine|" + HEAD + rows(A) + "|Oak|Dry mass,30|" + HEAD + rows(B),
    "restart in other columns": HEAD + rows(A) + "|Mass (g),Time (min)|" + rows(B, "{1},{0}"),
    "restart of a clock": "Time,Mass (g)|" + rows(A, "8:{:02},{}") + rows(B, "8:{:02},{}"),
    "a later clock under a title": "A|Time,Mass (g)|"
    + rows(A, "8:{:02},{}")
    + "B|Time,Mass (g)|"
    + rows(B, "9:{:02},{}"),
}


@pytest.mark.parametrize("name", ONE_CURVE)
def test_one_curve(read, name):
    table = read(ONE_CURVE[name])
    assert points(table) == [A]
    assert (table.curves[0].name, set(table.curves[0].columns)) == ("test", {"time", "mass"})
    assert bool(table.warnings) == ("total" in name or name == "another table below")


@pytest.mark.parametrize("name", TWO_CURVES)
def test_two_curves(read, name):
    table = read(TWO_CURVES[name])
    assert points(table) == [A, B]
    assert len({curve.name for curve in table.curves}) == 2
    assert all("Dry mass" in TWO_CURVES[name] for _ in table.warnings)


def test_replicates_share_a_group(read):
    table = read("Sample,Rep,Time (min),Mass (g)|" + beside("pine,1,{0},{1}|pine,2,{0},{3}|oak,1,{0},{1}"))
    assert [curve.name for curve in table.curves] == ["test: pine, Rep 1", "test: pine, Rep 2", "test: oak, Rep 1"]
    assert [curve.group for curve in table.curves] == ["test: pine", "test: pine", "test: oak"]
    table = read("Time (min),Mass rep1 (g),Mass rep2 (g)|" + beside("{0},{1},{3}"))
    assert [curve.group for curve in table.curves] == ["test", "test"]


def test_unlabelled_replicates_stay_in_one_curve(read):
    assert [len(curve) for curve in read(HEAD + beside("{},{}|{},{}")).curves] == [8]


@pytest.mark.parametrize("times", [(0, 10, 200, 30, 40, 50), (0, 10, 20, 3, 40, 50), (30, 0, 50, 10, 40, 20)])
def test_a_wrong_time_is_not_a_new_run(read, times):
    table = read(HEAD + rows(zip(times, range(50, 44, -1), strict=True)))
    assert [len(curve) for curve in table.curves] == [6]
    assert "time goes back" in table.warnings[0]


def test_a_reset_clock_does_not_split_a_ramp(read):
    ramp = [(step % 20, 30 + 10 * step, 100 - step) for step in range(40)]
    table = read("t/min,T/°C,m/%|" + rows(ramp, "{},{},{}"), TGA)
    assert [len(curve) for curve in table.curves] == [40]
    assert "line 22: time goes back" in table.warnings[0]
    assert len(read("t/min,T/°C,m/%|" + 2 * rows(ramp[:20], "{},{},{}"), TGA).curves) == 2


@pytest.mark.parametrize(
    "text",
    [
        "Time (min),Mass 50 °C (g),Mass 60 °C (g)|" + beside("{0},{1},{3}"),
        "Mass (g)|Time (min),50 °C,60 °C|" + beside("{0},{1},{3}"),
        "T = 50 °C,,T = 60 °C|Time (min),Mass (g),Time (min),Mass (g)|" + beside("{},{},{},{}"),
        "Temperature (°C),50|Operator,AB|" + HEAD + rows(A) + "Temperature: 60 °C|Tray 2|" + HEAD + rows(B),
        "Dried in air of 50°C|" + HEAD + rows(A) + "Dried in air of 60°C|" + HEAD + rows(B),
    ],
)
def test_a_set_temperature_comes_from_a_header_or_title(read, text):
    table = read(text)
    assert points(table) == [A, B]
    assert [set(curve["temperature"]) for curve in table.curves] == [{50}, {60}]


def test_columns_that_start_at_one_are_ratios(read):
    curves = read("Time (min),50°C,60°C|0,1,1.0|10,0.7,0.6").curves
    assert [(curve["moisture_ratio"][1], curve["temperature"][1]) for curve in curves] == [(0.7, 50), (0.6, 60)]


@pytest.mark.parametrize(
    "text",
    [
        "#DATE/TIME:30.03.2021 10:53|#SAMPLE MASS /mg:5||##Temp./°C;Time/min;Mass/mg| 30,0; 0,0;5,0| 40,0; 1,0;4,5",
        "Title   01.01.2024 18:00|Curve:|  Index   t   Ts   Tr   Value|        [s]  [°C]  [°C]  [mg]|"
        "  0   0   30   35   5.0|  1   60   40   45   4.5|Results:",
        "Size\t5.0\tmg|Nsig\t3|Sig1\tTime (min)|Sig2\tTemperature (°C)|Sig3\tWeight (mg)|StartOfData|"
        "-3.0\t20\t0|0.0\t30\t5.0|-1.0\t1\t0|1.0\t40\t4.5",
        "[Data]|Time\tTemp\tDTA\tTGA\tDTG|sec\tC\tuV\tmg\tmg/min|0\t30\t1\t5\t0|60\t40\t1\t4.5\t0",
    ],
)
def test_instrument_exports(read, text):
    table = read(text, TGA, "latin-1")
    assert (points(table), table.warnings) == ([[(0, 0.005), (1, 0.0045)]], ())
    assert table.curves[0]["temperature"].tolist() == [30, 40]


def test_an_instrument_export_with_steps(read):
    header = "Time\tTemperature\tWeight\tWeight|min\t°C\t%\tmg|"
    text = f"Filename\tx|rundate\t10/25/2022|[step]|Ramp 10 °C/min|{header}0,0\t\t100\t5,0\t|1,0\t30,5\t98\t4,9||"
    table = read(f"{text}[step]|Isothermal|{header}2,0\t40,5\t96\t4,8", TGA, "latin-1")
    (curve,) = table.curves
    assert curve["mass"] == pytest.approx([4.9e-6, 4.8e-6])
    assert curve["temperature"].tolist() == [30.5, 40.5]
    assert curve.rows.tolist() == [8, 14]
    assert table.preamble[:2] == ("Filename\tx", "rundate\t10/25/2022")


@pytest.mark.parametrize(
    ("header", "drying", "tga"),
    [
        ("Sample temperature (°C),Furnace temperature (°C)", 2, 1),
        ("Ts [°C],Tr [°C]", 2, 1),
        ("Wet bulb (°C),Dry bulb (°C)", 2, 2),
    ],
)
def test_which_temperature_is_meant(read, header, drying, tga):
    text = f"Time (min),Mass (g),{header}|" + rows(A, "{},{},1,2")
    assert [read(text, request).curves[0]["temperature"][0] for request in (DRYING, TGA)] == [drying, tga]


@pytest.mark.parametrize(
    "text",
    [
        "aw,T,Xdb|0.2,40,0.05|0.6,40,0.12|0.2,60,0.03",
        "T (°C),aw,Xe (kg/kg)|40,0.2,0.05|,0.6,0.12|60,0.2,0.03",
        ",40,60|0.2,0.05,0.03|0.6,0.12,",
        "EMC (% db)|RH (%),40 °C,60 °C|20,5,3|60,12,",
        "RH (%),EMC 40°C (% d.b.),EMC 60°C (% d.b.)|20,5,3|60,12,",
        "Moisture (kg/kg)|T (K) \\ aw,0.2,0.6|313.15,0.05,0.12|333.15,0.03,",
        "40 °C,,60 °C,|aw,X (g/100 g dry solid),aw,X (g/100 g dry solid)|0.2,5,0.2,3|0.6,12,,",
    ],
)
def test_isotherms(read, text):
    curves = read(text, ISOTHERM).curves
    found = [np.concatenate([c[role] for c in curves]) for role in ("relative_humidity", "temperature", "moisture")]
    assert np.array(found)[:, np.argsort(found[1], kind="stable")] == pytest.approx(
        np.array([[0.2, 0.6, 0.2], [40, 40, 60], [0.05, 0.12, 0.03]])
    )


def test_a_bare_grid_warns_of_its_basis_until_it_is_given(read):
    grid = ",40,60|0.2,0.05,0.03|0.6,0.2,"
    assert "wet basis" in read(grid, ISOTHERM).warnings[0]
    table = read(grid, ISOTHERM, columns=["moisture=[kg/kg wb]"])
    assert (table.curves[0]["moisture"][1], table.warnings) == (pytest.approx(0.25), ())
    with pytest.raises(InputError, match="wet or a dry basis"):
        read(",40,60|20,5,3|60,20,", ISOTHERM)


def test_sheets(workbook):
    header = ["Time (min)", "Mass (g)"]
    sheets = {"About": [["Pine"], ["Dry mass (g)", 30]], "Empty": [], "50 °C": [header, *A], "60 °C": [[], header, *B]}
    table = workbook(sheets)
    assert (points(table), table.warnings) == ([A, B], ())
    assert [(curve.name, curve["temperature"][0]) for curve in table.curves] == [
        ("test: 50 °C", 50),
        ("test: 60 °C", 60),
    ]
    assert points(workbook(sheets, sheet="60 °c")) == points(workbook(sheets, sheet="4")) == [B]
    with pytest.raises(InputError, match=r'no sheet "Data".*1 "About"'):
        workbook(sheets, sheet="Data")


def test_a_sheet_that_is_chosen_for_a_text_file_is_said_to_have_no_effect(read):
    text = "Time (min),Mass (g)|0,50|10,41.5|20,36|30,33"
    assert "--sheet has no effect" in " ".join(read(text, sheet=2).notes)
    assert "no effect" not in " ".join(read(text).notes)


@pytest.mark.parametrize(
    "moment",
    [
        lambda t: datetime.time(8, t),
        lambda t: datetime.timedelta(hours=23, minutes=45 + t),
        lambda t: datetime.datetime(2025, 3, 4, 23, 50) + datetime.timedelta(minutes=t),
    ],
)
def test_a_workbook_s_own_times(workbook, moment):
    assert points(workbook({"Data": [["Time", "Mass (g)"], *((moment(t), m) for t, m in A)]})) == [A]


def test_a_workbook_s_date_beside_its_time(workbook):
    data = [(datetime.date(2025, 3, 4 + day), datetime.time(8), 50 - day) for day in range(3)]
    assert points(workbook({"Data": [["Date", "Time", "Mass (g)"], *data]})) == [[(0, 50), (1440, 49), (2880, 48)]]


def test_a_percentage_in_a_workbook_is_what_it_shows(workbook):
    table = workbook({"Data": [["Time (min)", "MC (% wb)"], [0, 0.5], [10, 0.2]]}, formats=[("B", "0.0%")])
    assert table.curves[0]["moisture"] == pytest.approx([1.0, 0.25])


def test_formulas_without_results_are_named_as_the_cause(workbook):
    with pytest.raises(InputError, match="formulas were saved without their results"):
        workbook({"Data": [["Time (min)", "Mass (g)"], [0, "=1+1"], [10, "=1+0"]]})


def test_data_from_python():
    time, mass = np.array(A).T
    units = pint.UnitRegistry()
    frame = pd.DataFrame({"Time (min)": time, "mass_g": mass})
    for source in (
        frame,
        frame.set_index("Time (min)"),
        frame[["mass_g"]].set_index(pd.to_timedelta(time, "min")),
        frame[["mass_g"]].set_index(pd.Timestamp("2025-03-14", tz="UTC") + pd.to_timedelta(time, "min")),
        {"time": time * units.min, "mass": mass * units.g, "temperature": units.Quantity(time + 50, "degC")},
    ):
        assert points(read_table(source, *DRYING)) == [A]
    for source, message in ((5, "not a table"), ({"t": [1], "m": [1, 2]}, "one length"), ({"t": 1}, "list of values")):
        with pytest.raises(InputError, match=message):
            read_table(source, *DRYING)


def test_a_humidity_and_a_moisture_column_for_each_temperature(read):
    text = "Salt,aw,,EMC (% db),|,25°C,40°C,25°C,40°C|LiCl,0.11,0.10,3,2|MgCl2,0.33,0.31,7,6|NaCl,0.75,0.74,16,14"
    cool, warm = read(text, ISOTHERM).curves
    assert [cool[role][1] for role in ("temperature", "relative_humidity", "moisture")] == [25, 0.33, 0.07]
    assert [warm[role][1] for role in ("temperature", "relative_humidity", "moisture")] == [40, 0.31, 0.06]


@pytest.mark.parametrize("count", [300, 3000])
def test_only_the_first_row_shows_the_decimal_comma(read, count):
    lines = (f"{n * 0.901:.3f}\t{30 + n / 5:.3f}\t{9 - n / 500:.3f}".replace(".", ",") for n in range(count))
    (curve,) = read("Zeit (s)\tT (°C)\tm (mg)|" + "|".join(lines), TGA, "latin-1").curves
    assert [curve[role][10] for role in TGA[0]] == pytest.approx([9.01, 32, 8.98e-6])


@pytest.mark.parametrize("columns", ["{h:.1f},{min}", "{h:.4f},{min:.0f}"])
def test_of_a_time_in_two_units_the_rounded_one_is_passed_over(read, columns):
    minutes = [0, 10.2, 20.4, 45]
    lines = (columns.format(h=each / 60, min=each) + f",{50 - each}" for each in minutes)
    (curve,) = read("Time (h),Time (min),Mass (g)|" + "|".join(lines)).curves
    assert curve["time"] / 60 == pytest.approx(minutes)


def test_a_pretreatment_is_not_the_drying_temperature(read):
    assert "temperature" not in read("Blanched at 90 °C for 3 min|Time (min),Mass (g)|" + rows(A)).curves[0]
    assert read("Blanched, 60 °C|Time (min),Mass (g)|" + rows(A)).curves[0]["temperature"][0] == 60


@pytest.mark.parametrize("top", ["Sample mass: 50 g|Time (min),Reading", "Mass (g)|Time (min),Loss"])
def test_a_line_about_the_mass_does_not_make_any_column_one(read, top):
    with pytest.raises(InputError, match="no column of numbers was found for moisture or mass"):
        read(f"{top}|{rows(A)}")


@pytest.mark.parametrize("header", ["Süre (dk);Nem (% y.b.)", "Waktu (menit);Kadar air (% bb)"])
def test_turkish_and_indonesian_units(read, header):
    (curve,) = read(f"{header}|0;50|10;20").curves
    assert (curve["time"][1], curve["moisture"][1]) == pytest.approx((600, 0.25))


def test_the_suggested_column_has_a_unit_that_suits(read):
    with pytest.raises(InputError, match=r'"time=N \[min\]"'):
        read("T (°C),Weight (%),Deriv. Weight (%/°C)|30,100,0|40,99,0.1", TGA)


def test_very_wide_tables_are_never_cut_silently(read):
    with pytest.raises(InputError, match="line 1: it has over 1,000,000 characters"):
        read("1," * 600_000)
    sideways = "|".join(name + "".join(f",{n + 1}" for n in range(2100)) for name in ("Time (s)", "Mass (g)"))
    assert any("first 2000 columns" in warning for warning in read(sideways).warnings)
