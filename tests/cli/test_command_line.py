"""The commands, their files and their exit statuses."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import rollbed


def process(*arguments, **environment):
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=os.environ | environment, check=False)


def test_run_writes_the_same_numbers_everywhere(command):
    finished = command("run", "run-01", "--set", "gas.temperature=180 degC", "--json", "--out", "out")
    result = rollbed.simulate(rollbed.load("run-01").replace({"gas.temperature": "180 degC"}))
    assert finished.json() == json.loads(Path("out/result.json").read_text()) == result.to_dict()
    pd.testing.assert_frame_equal(pd.read_csv("out/series.csv"), result.series, check_dtype=False)
    assert Path("out/report.html").read_text("utf-8").count("<svg") == 5  # the flow diagram, and four charts
    assert result.quantity("drying_time").m_as("h") == pytest.approx(result.summary["drying_time [min]"] / 60)


@pytest.mark.parametrize(
    ("arguments", "status", "told"),
    [
        (["run", "run-1"], 2, "Did you mean run-01"),
        (["run", "run-01", "--set", "gas.flow"], 2, "KEY=VALUE"),
        (["sweep", "run-01", "--vary", "gas.flow 1..2 m/s n=3"], 2, "KEY=SPEC"),
        (["run", "run-01", "--set", "gas.temperature=180", "degC"], 2, '--set "gas.temperature=180 degC"'),
        (["sweep", "run-01", "--vary", "gas.temperature=700, 800 degC"], 1, "Warning: 2 of 2 cases are invalid"),
        (["sweep", "run-01", "--vary", "gas.flow=1, 2 m/s", "--set", "gas.flow=1 m/s"], 2, "Leave out one"),
        (["run", "run-01", "--solver", "quick"], 2, "fast, scipy"),
        (["run", "run-01", "--set", "gas.recirculation=0.999"], 1, "saturates"),
        (["run", "run-01", "--set", "run.duration=5 min", "--json"], 0, "Warning: The target"),
    ],
)
def test_problems_go_to_standard_error(command, arguments, status, told):
    finished = command(*arguments)
    assert finished.status == status
    assert told in finished.err
    assert told not in finished.out


def test_list_and_new(command):
    assert {"run-01", "run-10"} <= command("list", "--json").json()["scenarios"].keys()
    assert "pine-chips" in command("list").out
    assert command("new", "mine.toml", "--from", "run-10").status == 0
    assert command("run", "mine.toml", "--json").json()["inputs"]["gas"]["temperature"] == "229 degC"


def test_a_title_stays_text(command):
    finished = command("run", "run-01", "--set", "title=<b>[red]\x1b[2J", "--out", "out")
    assert finished.out.startswith("<b>[red]?[2J")
    assert "&lt;b&gt;[red]" in Path("out/report.html").read_text("utf-8")


def test_a_terminal_that_is_not_utf8_will_do():
    finished = process("-m", "rollbed", "run", "waste-heat-line", PYTHONIOENCODING="ascii")
    assert finished.returncode == 0
    assert b"110 ?C" in finished.stdout


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], "numpy pint"), (["run", "run-01"], "CoolProp fluids ht matplotlib numba pandas pint scipy")],
)
def test_slow_libraries_load_only_when_needed(arguments, unwanted):
    rollbed.simulate("run-01")
    imported = process("-X", "importtime", "-m", "rollbed", *arguments).stderr.decode().split()
    assert "typer" in imported
    assert set(unwanted.split()).isdisjoint(imported)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output_is_no_traceback():
    with Path("/dev/full").open("w") as full:
        finished = subprocess.run(
            [sys.executable, "-m", "rollbed", "run", "run-01"], stdout=full, stderr=subprocess.PIPE, check=False
        )
    assert (finished.returncode, finished.stderr.splitlines()[-1]) == (
        2,
        b"Error: standard output: No space left on device.",
    )
