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
AWKWARD_FREIGHT = {
    "bins": [
        {"name": "A", "volume": 10, "payload": 0.3, "cost": [0, 2, 3], "spot_cost": 14},
        {"name": "B", "volume": 8, "cost": 1, "use_cost": 6.5, "spot_cost": 11},
        {"name": "C", "volume": 9, "payload": 0, "cost": 1.5},
    ],
    "scenarios": [
        {"items": [4, 4, 2, 7], "weights": [0.1, 0.2, 0.1, 0], "booked_volume": {"C": 0}},
        {"items": [], "booked_available": {"B": 0}},
        {"items": [9, 11, 3, 6], "loose_cost": [False, 8, 0, 30], "booked_available": {"A": 0}},
        {"items": [5, 5, 8], "weights": [1, 0, 2], "loose": {"per_weight": 4, "fee": 1}},
    ],
}
TINY_UNITS = {
    "bins": [{"name": "bin", "volume": 1e-6, "payload": 5e-9, "cost": 2, "spot_cost": 3}],
    "scenarios": [{"items": [6e-7, 5e-7, 4e-7]}, {"items": [1e-7] * 2, "weights": [3e-9] * 2}],
}
DUST = {
    "bins": [{"name": "bin", "volume": 1e12, "cost": 2, "spot_cost": 3}],
    "scenarios": [{"items": [6e11, 5e11, 1]}, {"items": [1]}, {"items": [3]}, {"items": []}],
}
RANDOM_FREIGHT = """[generator.freight]
payloads = [300, 400, 450]
density = [1, 9]
loose = { per_volume = 0.15, per_weight = 0.03, fee = 0.2 }
no_show_fee = 0.2
rolled = 0.3
squeezed = 0.3
room_left = [0.2, 0.9]
"""
RANDOM_SUPPLIERS = """[generator.suppliers]
fee = [0, 3]
reliability = [0.6, 1]
loss = "room"
min_bins = 2
min_suppliers = 2
min_share = 0.35
min_reliability = 0.65
"""
RANDOM_LOADING = """[generator.loading]
resources = [{ name = "floor", limits = [6, 9, 10], per_volume = [0.05, 0.15], step = 0.5 }]
classes = [{ name = "food", share = 0.4 }, { name = "acid", share = 0.3, refused_by = [120] }]
apart = [["food", "acid"]]
constraints = [{ name = "some small", factors = [1, 0, -1], at_least = 1 }]
"""
RANDOM_MARKETS = """[generator]
replications = 3
scenarios = 3
items = [3, 6]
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


DOCUMENTS = {"awkward.json": AWKWARD, "spot.json": SPOT_ONLY, "freight.json": AWKWARD_FREIGHT}
DOCUMENTS |= {"tiny-units.json": TINY_UNITS, "dust.json": DUST}
READERS = {"mps": highs_optimum, "smps": scip_optimum}


@pytest.mark.parametrize("syntax", READERS)
@pytest.mark.parametrize("risk", [[], ["--cvar-level", 0.75, "--cvar-weight", 0.6]])
@pytest.mark.parametrize(
    "instance",
    [*(f"instances/{it}.toml" for it in ("small", "freight", "suppliers", "loading")), *DOCUMENTS],
)
def test_a_real_reader_reaches_our_optimum(stochpack, tmp_path, syntax, risk, instance):
    for name, document in DOCUMENTS.items():
        (tmp_path / name).write_text(json.dumps(document))
    ours = json.loads(stochpack("solve", instance, "--json", *risk).stdout)["objective"]
    stochpack("export", instance, "--format", syntax, "--out", f"model.{syntax}", *risk)
    assert READERS[syntax](tmp_path / f"model.{syntax}") == pytest.approx(ours)


@pytest.mark.parametrize("syntax", READERS)
@pytest.mark.parametrize(
    "more",
    ['price_draw = "per-bin"', RANDOM_FREIGHT, RANDOM_SUPPLIERS, RANDOM_LOADING],
    ids=["lists", "freight", "suppliers", "loading"],
)
def test_a_config_with_random_markets(stochpack, tmp_path, syntax, more):
    (tmp_path / "c.toml").write_text(RANDOM_MARKETS + more)
    results = json.loads(stochpack("--config", "c.toml", "--json").stdout)["results"]
    stochpack("export", "--config", "c.toml", "--format", syntax, "--out", "models")
    theirs = [READERS[syntax](tmp_path / f"models/c-0{number}.{syntax}") for number in (1, 2, 3)]
    assert theirs == pytest.approx([result["objective"] for result in results])
