"""Solves an MPS file on one thread: peers.py SCIP|CP-SAT FILE SECONDS.

Prints PROVEN SECONDS BOUND COST. The seconds leave out Python's start and the reading.
"""

import math
import sys
from typing import NamedTuple

# What stochpack calls optimal.
RELATIVE_GAP = 1e-7


class Run(NamedTuple):
    proven: bool
    seconds: float
    bound: float
    cost: float


def scip(path: str, seconds: float) -> Run:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParams({"limits/time": seconds, "limits/gap": RELATIVE_GAP})
    model.optimize()
    return Run(
        proven=model.getStatus() in ("optimal", "gaplimit"),
        seconds=model.getSolvingTime(),
        bound=model.getDualbound(),
        cost=model.getObjVal() if model.getNSols() else math.inf,
    )


def cp_sat(path: str, seconds: float) -> Run:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    if not model.import_from_mps_file(path):
        sys.exit(f"CP-SAT cannot read {path}")
    solver = model_builder.Solver("sat")
    solver.set_time_limit_in_seconds(seconds)
    solver.set_solver_specific_parameters(f"num_workers:1 relative_gap_limit:{RELATIVE_GAP}")
    status, statuses = solver.solve(model), model_builder.SolveStatus
    if status == statuses.NOT_SOLVED:
        return Run(proven=False, seconds=solver.wall_time, bound=0, cost=math.inf)
    if status not in (statuses.OPTIMAL, statuses.FEASIBLE):
        sys.exit(f"CP-SAT ends with {status}: {solver.status_string}")
    return Run(
        proven=status == statuses.OPTIMAL,
        seconds=solver.wall_time,
        bound=solver.best_objective_bound,
        cost=solver.objective_value,
    )


def main() -> None:
    peer, path, seconds = sys.argv[1:]
    run = {"SCIP": scip, "CP-SAT": cp_sat}[peer](path, float(seconds))
    print(str(run.proven).lower(), run.seconds, run.bound, run.cost)


if __name__ == "__main__":
    main()
