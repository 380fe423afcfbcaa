"""What a dryer's report says of how far to trust it."""

import pytest

import rollbed
from rollbed.reports.blocks import Paragraph
from tests.saving import save_without_report


def opening(result):
    return " ".join(block.text for block in result._page().opening if isinstance(block, Paragraph))


def rows(result, title):
    return next(section for section in result._page().sections if section.title == title).blocks[0].rows


@pytest.mark.parametrize("name", ["run-02", "run-03", "run-07", "run-10"])
def test_the_papers_own_runs_are_within_what_it_measured(name):
    text = opening(rollbed.simulate(name))
    assert "Not calibrated" in text
    assert "are within what the paper measured" in text


def test_a_plant_is_told_what_lies_beyond_and_how_sure_its_fan_is():
    result = rollbed.simulate("waste-heat-line")
    assert "inlet temperature 110 degC (measured: 153 to 229 degC), gas velocity 0.7 m/s" in opening(result)
    assert [row[-1] for row in rows(result, "Beside what was measured")] == ["beyond", "beyond", "within", "beyond"]
    assert [float(row[1]) for row in rows(result, "How sure the fan is")] == pytest.approx([22, 6.6, 6.0], rel=0.02)


def test_a_loop_is_judged_by_the_velocity_that_it_reaches(unsampled):
    assert "peak gas velocity" in opening(rollbed.simulate(unsampled.replace({"gas.recirculation": "80 %"})))


def test_steam_is_beyond_what_was_measured(unsampled):
    steam = unsampled.replace({"gas.medium": "steam", "run.duration": "1 min"})
    assert "Beyond what the paper measured: drying in steam." in opening(rollbed.simulate(steam))


def test_another_material_is_not_given_the_density_of_pine(unsampled):
    result = rollbed.simulate(unsampled.replace({"material.base": "olive-stone"}))
    assert len(rows(result, "How sure the fan is")) == 2


def test_a_study_is_judged_by_the_cases_that_it_solved(unsampled):
    sweep = rollbed.sweep(unsampled, {"gas.temperature": "160, 240, 700 degC", "material": "pine-chips, olive-stone"})
    assert "inlet temperature 160 to 240 degC" in opening(sweep)
    assert "particle size 2.8 to 14 mm" in opening(sweep)
    assert "drum diameter" in opening(rollbed.size(unsampled, "200 kg/h", vary={"gas.temperature": "160, 200 degC"}))


def test_a_spread_is_judged_by_the_scenario_itself():
    text = opening(rollbed.uncertainty("waste-heat-line", {"feed.rate": "2.9..3.1 t/h"}, samples=16))
    assert "Not calibrated" in text
    assert "inlet temperature 110 degC (measured" in text
    assert "its samples may lie further out" in text


def test_a_process_without_a_drum_has_no_such_lines():
    assert "calibrate" not in opening(rollbed.simulate("oven-test"))


def test_a_calibration_survives_saving_and_sizing(tmp_path):
    save_without_report(rollbed.calibrate("trial", "trial-simulated", fit="dryer.screen_height"), tmp_path)
    for result in (rollbed.simulate(tmp_path / "scenario.toml"), rollbed.size(tmp_path / "scenario.toml", "100 kg/h")):
        assert "Calibrated: dryer.screen_height, to trial-simulated.csv." in opening(result)


def test_a_calibrated_curve_holds_for_the_particles_of_its_trial(tmp_path):
    coarse = rollbed.load("trial").replace({"material.particle_diameter": "30 mm"})
    assert "particle size" in rollbed.simulate(coarse).warning_codes
    save_without_report(rollbed.calibrate(coarse, "trial-simulated", fit="material.drying_curve.n"), tmp_path)
    other = rollbed.load("starter").replace({"material.base": tmp_path / "material.toml"})
    assert "The material is calibrated, but not the dryer" in opening(rollbed.simulate(other))
    for scenario in (other, rollbed.load(tmp_path / "scenario.toml")):
        assert "particle size" not in rollbed.simulate(scenario).warning_codes
        assert (
            "particle size" in rollbed.simulate(scenario.replace({"material.particle_diameter": "14 mm"})).warning_codes
        )
