"""The installed wheel, against the binary."""

import doctest
import json
import logging
import multiprocessing
import re
import signal
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import polars as pl
import pytest

import stochpack as sp
from conftest import EXAMPLES, MARKUP, PROJECT, TARGET
from stochpack import _options

VAN = {"name": "van", "volume": 0.3, "cost": 60, "spot_cost": 100}
FILES = EXAMPLES / "synthetic-export.csv", EXAMPLES / "synthetic-tariff.csv"


def timeless(value):
    if isinstance(value, dict):
        return {key: timeless(it) for key, it in value.items() if not key.endswith("seconds")}
    return [timeless(it) for it in value] if isinstance(value, list) else value


def test_the_manuals_examples_hold(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "instances").symlink_to(PROJECT / "instances")
    page = (PROJECT / "docs/python.md").read_text().replace("```", "")
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for failed, tried in [
        runner.run(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)),
        doctest.testmod(sp),
    ]:
        assert failed == 0 < tried
    [example] = re.findall("```python\n(.*?)```", (PROJECT / "README.md").read_text(), re.DOTALL)
    subprocess.run([sys.executable, "-c", example], check=True)


def test_the_stubs_match_the_module(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "mypy.stubtest", "stochpack._core"], cwd=tmp_path, check=True
    )


@pytest.mark.parametrize(
    ("command", "keywords", "otherwise"),
    [
        ("solve", _options.Options, {"book"}),
        (
            "plan",
            _options.PlanOptions,
            {
                "shipments",
                "rates",
                "carriers",
                "contracts",
                "spot-index",
                "loads",
                "save-instance",
                "proof",
                "settings",
                "save-settings",
                "diagnostics",
            },
        ),
    ],
)
def test_each_flag_has_its_keyword(stochpack, command, keywords, otherwise):
    flags = set(
        re.findall(r"^ +(?:-\w, )?--([a-z-]+)", stochpack(command, "--help").stdout, re.MULTILINE)
    )
    of_a_terminal = {"json", "help", "quiet", "verbose", "log-format", "memory-limit"}
    assert {
        it.rstrip("_").replace("_", "-") for it in keywords.__annotations__
    } == flags - of_a_terminal - otherwise


@pytest.mark.parametrize("name", ["small.toml", "freight.toml", "suppliers.toml", "plain.txt"])
def test_a_solution_is_the_commands(stochpack, name):
    instance = sp.Instance.load(PROJECT / "instances" / name)
    solution = sp.solve(instance, time_limit=60, cvar_level=0.5, cvar_weight=0.25, evp=True)
    flags = ["--cvar-level=0.5", "--cvar-weight=0.25", "--evp", "--json"]
    printed = json.loads(stochpack("solve", f"instances/{name}", *flags).stdout)
    assert timeless(solution.to_dict()) == timeless(printed)
    assert [solution.status, solution.objective, solution.plan] == [
        printed[key] for key in ("status", "objective", "plan")
    ]
    assert sp.Instance.from_dict(instance.to_dict()).to_dict() == instance.to_dict()
    volumes = [sum(scenario["items"]) for scenario in instance.to_dict()["scenarios"]]
    for frame in pd.DataFrame, pl.DataFrame:
        assert frame(solution.loads)["volume"].sum() == pytest.approx(sum(volumes))
        assert list(frame(solution.trace).columns) == ["seconds", "bound", "incumbent"]


@pytest.mark.parametrize("array", [list, np.array, np.float32, pd.Series, pl.Series, iter])
def test_volumes_stay_exact_in_any_collection(array):
    solution = sp.solve(sp.Instance([{**VAN, "cost": np.int64(60)}], [array([0.1, 0.2])]))
    assert (solution.objective, solution.plan) == (60, {"van": 1})


def test_a_plan_is_priced_and_no_plan_is_all_spot():
    instance = sp.Instance([VAN], np.array([[0.3, 0.3], [0.1, 0.2]]))
    plans = [{"van": 3}, pd.Series({"van": 3.0}), {}, [], "van=1"]
    assert [sp.price(instance, it).objective for it in plans] == [180, 180, 150, 150, 110]


@pytest.mark.parametrize(
    "read",
    [str, lambda path: pd.read_csv(path, skiprows=2), lambda path: pl.read_csv(path, skip_lines=2)],
)
def test_a_plan_from_paths_or_frames_is_the_commands(stochpack, read):
    planning = sp.plan(*map(read, FILES), usable=85, where="Status!=Cancelled", surcharges=["BAF"])
    flags = ["--usable=85", "--where=Status!=Cancelled", "--surcharges=BAF", "--json"]
    printed = json.loads(
        stochpack("plan", "--shipments", FILES[0], "--rates", FILES[1], *flags).stdout
    )
    assert (planning.objective, planning.plan, planning.warnings) == (
        printed["objective"],
        printed["plan"],
        [],
    )
    assert [sp.solve(it).objective for it in planning.instances] == pytest.approx(
        [it["objective"] for it in planning.lanes]
    )
    volume = sum(lane["history"]["total_volume"] for lane in printed["lanes"])
    assert pl.DataFrame(planning.loads)["volume"].sum() == pytest.approx(volume)


def test_a_frames_dates_index_and_decimals_keep_their_meaning():
    days = pd.to_datetime(["2025-03-04 08:00", "2025-03-04 17:30", "2025-04-03 08:00"])
    shipments = pd.DataFrame({"departure": days, "volume": [1.234, 2.345, 1e-5]})
    rates = pl.DataFrame({"type": ["box"], "volume": [4], "contract_price": [6], "spot_price": [9]})
    in_polars = pl.DataFrame(
        {"departure": days.to_pydatetime().tolist(), "volume": [1.234, 2.345, 1e-5]}
    )
    for frame in shipments, shipments.set_index("departure"), in_polars:
        loads = [(it["departure"], it["volume"]) for it in sp.plan(frame, rates).loads]
        assert sorted(loads) == [("2025-03-04", 1.234), ("2025-03-04", 2.345), ("2025-04-03", 1e-5)]


def test_errors_have_the_commands_messages(stochpack, tmp_path):
    bad = tmp_path / "bad.json"
    bad.write_text(json.dumps({"bins": [VAN], "scenarios": [{"items": [0.1, -1]}]}))
    with pytest.raises(ValueError) as caught:
        sp.Instance.load(bad)
    assert stochpack("solve", bad, status=2).stderr == f"error: {caught.value}\n"
    instance = sp.Instance([VAN], [[0.1]])
    for cause, call in [
        (
            r"^scenarios\[0\].items\[1\]: is NaN or infinite$",
            lambda: sp.Instance([VAN], [[0.1, float("nan")]]),
        ),
        ("is not a number", lambda: sp.Instance([VAN], [[object()]])),
        ("time_limit: must be", lambda: sp.solve(instance, time_limit=-1)),
        ("invalid value 'False'|NAME=N", lambda: sp.price(instance, False)),
        (
            "a data frame could",
            lambda: sp.Instance([VAN], pl.DataFrame({"day": [1, 2], "volume": [0.1, 0.2]})),
        ),
        ("a data frame could", lambda: sp.Instance(pd.DataFrame([VAN]), [[0.1]])),
        ("masked", lambda: sp.Instance([VAN], [np.ma.array([0.1, 0.2], mask=[0, 1])])),
        ("makes one instance", lambda: sp.generate(replications=5)),
        ("lorry", lambda: sp.price(instance, {"lorry": 1})),
        ("nothing is booked ahead", lambda: sp.pack([VAN], [0.1])),
        ("spraed", lambda: sp.generate(spraed="sp1")),
        (
            "shipments: .*no volume column",
            lambda: sp.plan(pd.DataFrame({"departure": ["A"]}), FILES[1]),
        ),
        ("input", lambda: sp.plan(*FILES).save_loads(FILES[0])),
    ]:
        with pytest.raises(sp.InputError, match=cause):
            call()


def test_diagnostics_speak_of_keywords_and_their_fixes_are_keywords():
    shipments = pd.DataFrame({"ETD": "V1", "Status": ["Shipped", "Void"], "CBM": [30, None]})
    rates = pl.DataFrame({"Type": ["20GP"], "Contract": [1400], "Spot": [2200]})
    with pytest.raises(sp.InputError, match=r'where=\["Status!=Void"\]') as caught:
        sp.plan(shipments, rates)
    assert "--" not in str(caught.value)
    [cell, summary] = caught.value.diagnostics
    assert (cell["file"], cell["row"], cell["column"]) == ("shipments", 3, "CBM")
    for fix in summary["fixes"]:
        assert sp.plan(shipments, rates, **fix["settings"]).objective == 1400
    months = [shipments[:1], shipments[:1].assign(ETD="V2", CBM=20)]
    assert len(sp.plan(months, rates).loads) == 2


def test_no_keyword_is_passed_over():
    solution = sp.solve(sp.generate())
    for call in [
        lambda: sp.solve(solution.instance, time_limt=False),
        lambda: sp.analyse(solution, cvar_level=0.5, cvar_weight=1),
        lambda: sp.verify(solution.instance, solution, gap=0.5),
    ]:
        with pytest.raises(TypeError, match="there is no keyword"):
            call()
    assert {"evp", "frontier", "sensitivity"} < set(sp.analyse(solution, threads=1).analysis)
    assert set(sp.analyse(solution, frontier=False, evp=np.True_).analysis) == {"evp", "measures"}
    with pytest.raises(sp.Error, match="proof=True"):
        sp.verify(solution.instance, solution, solution.proof)


def test_a_filter_finds_whole_numbers_in_a_column_with_a_gap():
    shipments = pd.DataFrame({"departure": "A", "volume": 1.125, "Hub": [1, 2, 3, np.nan]})
    for where, pieces in [("Hub!=1", 3), ({"Hub": [1, 2.0]}, 2), ({"Hub!": [1, 2, 3]}, 1)]:
        loads = sp.plan(
            shipments, EXAMPLES / "synthetic-rates.csv", where=where, decimal="comma"
        ).loads
        assert [it["volume"] for it in loads] == [1.125] * pieces


def test_verify_rejects_a_false_cost_and_a_weak_proof():
    instance = sp.generate(scenarios=5)
    solution = sp.solve(instance, proof=True)
    assert sp.verify(instance, solution.to_dict(), solution.proof) == pytest.approx(
        solution.objective
    )
    with pytest.raises(sp.RejectedError, match="the other figures make it"):
        sp.verify(instance, solution.to_dict() | {"first_stage_cost": 1.0})
    with pytest.raises(sp.RejectedError, match="certifies only"):
        sp.verify(instance, solution, solution.proof | {"cover": None})


@pytest.fixture
def hard(hard_files):
    return sp.plan(*hard_files, time_limit=0).instances[0]


def test_progress_can_stop_a_solve_or_raise(hard):
    seen = []
    solution = sp.solve(hard, progress=lambda it: seen.append(it) or it.incumbent is not None)
    assert solution.status == "interrupted" and solution.objective <= seen[-1].incumbent
    with pytest.raises(ZeroDivisionError):
        sp.solve(hard, progress=lambda progress: 1 / 0)


def test_other_threads_run_during_a_solve_and_ctrl_c_ends_it(hard):
    # The timer is Python code, so it runs only if the solve has let go of the GIL.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        sp.solve(hard)
    assert sp.solve(sp.generate()).status == "optimal"


def test_logs_go_to_logging_and_nothing_is_printed(caplog, capfd):
    with caplog.at_level(logging.DEBUG, "stochpack"):
        sp.solve(sp.generate())
        warnings = sp.plan(*FILES).warnings
    logged = [(record.levelname, record.getMessage()) for record in caplog.records]
    assert [text for level, text in logged if level == "WARNING"] == warnings != []
    assert any(level == "INFO" and "iteration 1: bound" in text for level, text in logged)
    assert any(level == "DEBUG" and "the master proposes" in text for level, text in logged)
    assert capfd.readouterr() == ("", "")


def objective(instance):
    return sp.solve(instance).objective


def test_a_forked_process_can_solve():
    instances = [sp.generate(replication) for replication in (1, 2)]
    expected = list(map(objective, instances))
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(objective, instances).get(timeout=120) == expected


def test_a_notebook_shows_the_report_and_names_stay_text(browser):
    page = browser.new_page(offline=True)
    page.set_content(sp.solve(sp.Instance([{**VAN, "name": MARKUP}], [[0.1]]))._repr_html_())
    report = page.frame_locator("iframe")
    assert MARKUP in report.locator("h1").inner_text()
    assert MARKUP in report.locator("#bins").inner_text()
    assert page.locator("img").count() == report.locator("img").count() == 0
    page.close()


def test_the_wheel_alone_runs_the_command_in_a_fresh_environment(stochpack, tmp_path):
    [wheel] = (TARGET / "test-wheel").glob("stochpack-*-abi3-*.whl")

    def run(program, *arguments, status=0):
        command = [tmp_path / "fresh/bin" / program, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stdout

    subprocess.run([sys.executable, "-m", "venv", tmp_path / "fresh"], check=True)
    run("pip", "install", "--no-index", wheel)
    run("stochpack", "init", "study")
    for job in [
        ["--config", "study/configs/sp1_a05_s25.toml"],
        ["solve", "instances/small.toml", "--method", "mip"],
    ]:
        assert timeless(json.loads(run("stochpack", *job, "--json"))) == timeless(
            json.loads(stochpack(*job, "--json").stdout)
        )
    run("stochpack", "solve", "none.toml", status=2)
    assert run("python", "-m", "stochpack", "--version") == f"stochpack {sp.__version__}\n"
    worker = run(
        "python", "-c", "from stochpack import _request; print(_request.installed_command())"
    )
    assert worker == f"{tmp_path}/fresh/bin/stochpack\n"


def test_loading_rules_come_from_arrays_and_from_frames():
    truck = {"name": "truck", "volume": 90, "limits": {"floor": 33}, "cost": 8, "spot_cost": 13}
    cargo = {"items": [1], "demands": {"floor": np.array([1])}, "copies": np.array([40])}
    solution = sp.solve(sp.Instance([truck], [cargo]))
    assert (solution.plan, len(solution.loads)) == ({"truck": 2}, 40)
    shipments = pd.DataFrame({"ETD": "V1", "CBM": 5, "Goods": ["Dangerous", "Food"]})
    rates = pd.DataFrame({"Type": ["20GP"], "Contract": [1400], "Spot": [2200]})
    planning = sp.plan(shipments, rates, class_by="Goods", apart=[("Dangerous", "Food")])
    assert (planning.objective, planning.warnings) == (2800, [])
