"""The checker that is built without the solver."""

import json
import subprocess

import pytest

from conftest import PROJECT, TARGET

STORED = PROJECT / "tests/fixtures/proofs-1"


def check(*files):
    command = [TARGET / "release/stochpack-check", *files]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def stored(instance):
    name = instance.split(".")[0]
    return [STORED / instance, STORED / f"{name}.result.json", STORED / f"{name}.proof.json"]


def test_it_depends_on_neither_highs_nor_the_library():
    command = ["cargo", "tree", "--locked", "--package", "stochpack-check", "--prefix", "none"]
    tree = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True, check=True).stdout
    packages = {line.split()[0] for line in tree.splitlines()}
    assert "serde" in packages
    assert not packages & {"stochpack", "highs", "highs-sys"}


@pytest.mark.parametrize("name", ["freight.toml", "refusals.json", "suppliers.toml"])
def test_it_reports_what_verify_does(stochpack, name):
    instance, result, proof = stored(name)
    verified = stochpack("verify", instance, result, "--proof", proof, "--json")
    report = json.loads(check(instance, result, proof).stdout)
    assert report == json.loads(verified.stdout)
    assert "bound" in report["checked"]


def test_it_rejects_another_instances_proof_and_names_a_missing_file():
    instance, result, _ = stored("freight.toml")
    rejected = check(instance, result, stored("suppliers.toml")[2])
    assert (rejected.returncode, rejected.stdout) == (1, "")
    assert "certifies only" in rejected.stderr
    missing = check(instance, STORED / "absent.json")
    assert missing.returncode == 2
    assert "absent.json" in missing.stderr
