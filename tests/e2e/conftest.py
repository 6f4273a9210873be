"""Tests of the release binary against other programs: solvers, a browser, workbook writers."""

import contextlib
import os
import random
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

PROJECT = Path(__file__).resolve().parents[2]
TARGET = PROJECT / os.environ.get("CARGO_TARGET_DIR", "target")
# `make test-windows` gives Wine and the Windows build here.
COMMAND = shlex.split(os.environ.get("STOCHPACK_COMMAND", "")) or [TARGET / "release/stochpack"]
IS_ON_WINDOWS = str(COMMAND[-1]).endswith(".exe")
EXAMPLES = PROJECT / "instances/planner"
MARKUP = "</script><img src=x onerror=alert(1)><!--'\"&"


@pytest.fixture
def stochpack(tmp_path):
    """Runs the binary in the test's folder, which holds the shipped examples."""

    def run(*arguments, status=0):
        command = [*COMMAND, *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done

    (tmp_path / "instances").symlink_to(PROJECT / "instances")
    return run


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    """Chromium, or the Firefox that STOCHPACK_FIREFOX names."""
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    with sync_playwright() as playwright:
        if firefox := os.environ.get("STOCHPACK_FIREFOX"):
            folder = os.environ["STOCHPACK_DOWNLOADS"] = str(tmp_path_factory.mktemp("downloads"))
            saving = {"dir": folder, "folderList": 2, "alwaysOpenPanel": False}
            yield playwright.firefox.launch(
                channel="moz-firefox",
                executable_path=shutil.which(firefox),
                firefox_user_prefs={f"browser.download.{key}": it for key, it in saving.items()},
            )
        else:
            yield playwright.chromium.launch(executable_path=next(found))


@contextlib.contextmanager
def serving(folder, *flags, **environment):
    """A server and its address; afterwards, checks that it lived, left nothing and printed no more."""
    # Wine has files of its own there.
    places = {} if IS_ON_WINDOWS else {"TMPDIR": str(folder), "HOME": str(folder)}
    server = subprocess.Popen(
        [*COMMAND, "serve", "--port", "0", *flags],
        cwd=folder,
        env={**os.environ, **places, **environment},
        stdout=subprocess.PIPE,
        text=True,
    )
    with server:
        try:
            yield server, server.stdout.readline().strip()
            assert server.poll() is None
        finally:
            server.send_signal(signal.SIGINT if IS_ON_WINDOWS else signal.SIGTERM)
        assert (server.wait(), server.stdout.read(), list(folder.iterdir())) == (130, "", [])


@pytest.fixture
def url(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server"), "--no-browser") as (_, address):
        yield address


@pytest.fixture
def open_tab(browser, url):
    """Afterwards, checks that nothing was fetched from elsewhere, broke the policy or failed."""
    context, troubles = browser.new_context(), []
    own = url.split("?")[0]
    context.on("request", lambda sent: own in sent.url or troubles.append(sent.url))
    context.on("weberror", lambda error: troubles.append(error.error))
    context.on("console", lambda message: troubles.append(message.text))
    context.on("dialog", lambda dialog: troubles.append(dialog.message))

    def open_one():
        page = context.new_page()
        page.goto(url, wait_until="networkidle")
        return page

    yield open_one
    seen = list(troubles)
    context.close()
    assert seen == []


@pytest.fixture
def page(open_tab):
    return open_tab()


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
