"""A tender in the other front ends, in HiGHS, and on paper."""

import json
import re
import subprocess

import highspy
import pandas as pd
import pytest

import stochpack as sp
from conftest import EXAMPLES, PROJECT, TARGET

TENDER = PROJECT / "instances/tender.toml"
FILES = {kind: EXAMPLES / f"tender-{kind}.csv" for kind in ["shipments", "rates", "contracts"]}
FLAGS = [word for kind, path in FILES.items() for word in (f"--{kind}", path)]


@pytest.mark.parametrize("rules", ["", "[awards]\nmin_carriers = 2\nmax_share = 0.7"])
def test_highs_reaches_our_optimum_from_the_mps_file(stochpack, tmp_path, rules):
    limited = TENDER.read_text().replace("min_units", "max_units = 2000\nmin_units")
    (tmp_path / "t.toml").write_text(limited + rules)
    stochpack("export", "t.toml", "--format", "mps", "--out", "t.mps")
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(tmp_path / "t.mps"))
    highs.run()
    ours = json.loads(stochpack("solve", "t.toml", "--json").stdout)
    assert highs.getObjectiveValue() == pytest.approx(ours["objective"])


def test_the_checker_without_the_solver_checks_an_award(stochpack, tmp_path):
    (tmp_path / "r.json").write_text(stochpack("solve", TENDER, "--json").stdout)
    command = [TARGET / "release/stochpack-check", TENDER, tmp_path / "r.json"]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert json.loads(report) == json.loads(stochpack("verify", TENDER, "r.json", "--json").stdout)


def test_python_awards_what_the_command_does(stochpack):
    ours = json.loads(stochpack("plan", *FLAGS, "--max-carriers", "2", "--json").stdout)
    contracts = pd.read_csv(FILES["contracts"])
    planning = sp.plan(FILES["shipments"], FILES["rates"], contracts=contracts, max_carriers=2)
    assert (planning.status, planning.objective) == ("optimal", ours["objective"])
    assert planning.contracts == ours["contracts"]
    assert [lane["plan"] for lane in planning.lanes] == [part["plan"] for part in ours["parts"]]
    assert "The award" in planning.report()


def test_the_report_of_the_example_prints_on_three_pages(stochpack, browser, tmp_path):
    stochpack("plan", *FLAGS, "--season", "Peak=08-01..10-31", "--report", "r.html")
    page = browser.new_page()
    page.goto((tmp_path / "r.html").as_uri())
    assert page.inner_text("h1").startswith("Sign ")
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) <= 3
    page.close()
