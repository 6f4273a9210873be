"""Tests of the release binary against other programs: solvers, a browser, workbook writers."""

import os
import subprocess
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
TARGET = PROJECT / os.environ.get("CARGO_TARGET_DIR", "target")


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
