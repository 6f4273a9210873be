"""Tests of the release binary against other programs: solvers, a browser, workbook writers."""

import os
import random
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

PROJECT = Path(__file__).resolve().parents[2]
TARGET = PROJECT / os.environ.get("CARGO_TARGET_DIR", "target")
EXAMPLES = PROJECT / "instances/planner"
MARKUP = "</script><img src=x onerror=alert(1)><!--'\"&"


@pytest.fixture
def stochpack(tmp_path):
    """Runs the binary in the test's folder, which holds the shipped examples."""

    def run(*arguments, status=0):
        command = [TARGET / "release/stochpack", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done

    (tmp_path / "instances").symlink_to(PROJECT / "instances")
    return run


@pytest.fixture(scope="session")
def browser():
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=next(found))


@pytest.fixture
def url(tmp_path_factory):
    """The address of a server; afterwards, checks that it lived, wrote nothing and printed no more."""
    folder = tmp_path_factory.mktemp("server")
    server = subprocess.Popen(
        [TARGET / "release/stochpack", "serve", "--port", "0", "--no-browser"],
        cwd=folder,
        env={**os.environ, "TMPDIR": str(folder), "HOME": str(folder)},
        stdout=subprocess.PIPE,
        text=True,
    )
    with server:
        yield server.stdout.readline().strip()
        server.send_signal(signal.SIGTERM)
        assert (server.wait(), server.stdout.read(), list(folder.iterdir())) == (130, "", [])


@pytest.fixture
def hard_files(tmp_path):
    """Shipments and rates whose best booking takes hours to prove."""
    draw = random.Random(1).uniform
    volumes = [(week, draw(0.5, 14)) for week in range(60) for _ in range(250)]
    rows = [f"V{week},{volume:.3f},{volume * draw(90, 700):.0f}" for week, volume in volumes]
    shipments, rates = tmp_path / "hard.csv", tmp_path / "hard-rates.csv"
    shipments.write_text("\n".join(["Voyage,Volume (m3),Weight (kg)", *rows]))
    rates.write_text(
        "type,volume,payload (kg),contract_price,spot_price\n"
        "20GP,28.1,21700,1250,1950\n40GP,57.3,23500,2050,3300\n40HC,65.2,23300,2250,3600\nLCL,,,,70\n"
    )
    return shipments, rates
