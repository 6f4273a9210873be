"""HiGHS reads the MPS files and SCIP the SMPS files, and each reaches our optimum."""

import json

import highspy
import pyscipopt
import pytest

AWKWARD = {
    "bins": [
        {"name": "40' high cube\nENDATA", "volume": 6.5, "cost": [5, 3, 9], "spot_cost": [8, 6]},
        {"name": "RHS ü*", "volume": 4, "spot_cost": 0, "spot_available": 1},
        {"name": "x" * 400, "volume": 9, "cost": 7.5, "available": 1},
    ],
    "scenarios": [
        {"probability": 0.5, "items": [3.2, 3.3, 1]},
        {"probability": 0.2, "items": []},
        {"probability": 0.3, "items": [6, 5, 4, 2.5, 4], "spot_cost": {"x" * 400: 11}},
    ],
}
SPOT_ONLY = {
    "bins": [{"name": "bin", "volume": 10, "spot_cost": 2}],
    "scenarios": [{"items": [6, 6, 4]}, {"items": [1]}],
}
RANDOM_MARKETS = """[generator]
replications = 3
scenarios = 3
items = [3, 6]
price_draw = "per-bin"
spot_noise = 0.3
supply = "random-spot"
"""


def highs_optimum(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def scip_optimum(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    assert model.getStatus() == "optimal"
    return model.getObjVal()


READERS = {"mps": highs_optimum, "smps": scip_optimum}


@pytest.mark.parametrize("syntax", READERS)
@pytest.mark.parametrize("risk", [[], ["--cvar-level", 0.75, "--cvar-weight", 0.6]])
@pytest.mark.parametrize("instance", ["instances/small.toml", "awkward.json", "spot.json"])
def test_a_real_reader_reaches_our_optimum(stochpack, tmp_path, syntax, risk, instance):
    (tmp_path / "awkward.json").write_text(json.dumps(AWKWARD))
    (tmp_path / "spot.json").write_text(json.dumps(SPOT_ONLY))
    ours = json.loads(stochpack("solve", instance, "--json", *risk).stdout)["objective"]
    stochpack("export", instance, "--format", syntax, "--out", f"model.{syntax}", *risk)
    assert READERS[syntax](tmp_path / f"model.{syntax}") == pytest.approx(ours)


@pytest.mark.parametrize("syntax", READERS)
def test_a_config_with_price_lists_and_random_markets(stochpack, tmp_path, syntax):
    (tmp_path / "c.toml").write_text(RANDOM_MARKETS)
    results = json.loads(stochpack("--config", "c.toml", "--json").stdout)["results"]
    stochpack("export", "--config", "c.toml", "--format", syntax, "--out", "models")
    theirs = [READERS[syntax](tmp_path / f"models/c-0{number}.{syntax}") for number in (1, 2, 3)]
    assert theirs == pytest.approx([result["objective"] for result in results])
