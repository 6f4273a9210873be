"""What Cargo packs, and what git checks out on Windows."""

import os
import re
import shutil
import subprocess

from conftest import PROJECT


def output(*command, cwd=PROJECT):
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=True).stdout


def packed():
    names = output("cargo", "package", "--list", "--allow-dirty", "--locked").splitlines()
    return [PROJECT / name for name in names if (PROJECT / name).is_file()]


def test_the_package_holds_all_that_its_pages_link_to():
    files = packed()
    present = {str(path) for file in files for path in (file, *file.parents)}
    targets = {
        os.path.normpath(page.parent / link)
        for page in files
        if page.suffix == ".md"
        for link in re.findall(r'(?:\]\(|src=")(?!\w+:)([^)"#]+)', page.read_text())
    }
    assert str(PROJECT / "docs/images/page.png") in targets
    assert targets - present == set()


def test_a_windows_checkout_changes_no_file(tmp_path):
    names = [file.relative_to(PROJECT) for file in packed()]
    for name in names:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(PROJECT / name, tmp_path / name)
    for command in (["init"], ["add", "."], ["checkout-index", "--all", "--prefix=windows/"]):
        output("git", "-c", "core.autocrlf=true", *command, cwd=tmp_path)
    windows = tmp_path / "windows"
    assert [n for n in names if (windows / n).read_bytes() != (PROJECT / n).read_bytes()] == []


def built_with(*choice):
    """Each crate that a build compiles, with its features."""
    tree = output("cargo", "tree", "--locked", "--prefix=none", "--format={p} {f}", *choice)
    return set(tree.replace(" (*)", "").splitlines())


def test_the_tests_and_the_wheel_use_the_library_that_the_binary_is_built_from():
    binary = built_with("--edges=no-dev")
    assert binary <= built_with()
    assert binary <= built_with("--edges=no-dev", "--package=stochpack-python")


def test_the_library_alone_needs_no_server_and_no_python():
    alone, whole = (
        {crate.split()[0] for crate in built_with("--edges=no-dev", choice)}
        for choice in ("--no-default-features", "--package=stochpack-python")
    )
    assert {"axum", "tokio", "pyo3", "clap"} <= whole - alone
