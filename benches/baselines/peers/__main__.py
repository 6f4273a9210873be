"""Runs another solver: python -m peers NAME FILE SECONDS THREADS.

It prints `answer PROVEN SECONDS BOUND COST`, or `answer none` if that solver's model
cannot express the instance. The seconds leave out Python's start and the reading.
"""

import importlib
import os
import sys

from .answer import Limits, Unsupported

# Several of them bring a HiGHS of their own, so only one may be imported.
SOLVERS = {
    "SCIP": ("on_mps", "scip"),
    "CP-SAT": ("on_mps", "cp_sat"),
    "VPSolver": ("arc_flow", "solve"),
    "packingsolver": ("packing_solver", "solve"),
    "hedging": ("hedging", "solve"),
}


def main() -> None:
    name, path, seconds, threads = sys.argv[1:]
    limits = Limits(float(seconds), int(threads))
    # packingsolver has no setting for its threads.
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: limits.threads])
    module, function = SOLVERS[name]
    solve = getattr(importlib.import_module(f".{module}", __package__), function)
    try:
        run = solve(path, limits)
    except Unsupported:
        print("\nanswer none", flush=True)
    else:
        proven = str(run.proven).lower()
        print("\nanswer", proven, run.seconds, run.bound, run.cost, flush=True)


main()
