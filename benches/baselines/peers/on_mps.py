"""SCIP and CP-SAT, on the paper's model as MPS."""

import math
import sys

from .answer import RELATIVE_GAP, Limits, Run


def scip(path: str, limits: Limits) -> Run:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParams({"limits/time": limits.seconds, "limits/gap": RELATIVE_GAP})
    model.optimize()
    return Run(
        proven=model.getStatus() in ("optimal", "gaplimit"),
        seconds=model.getSolvingTime(),
        bound=model.getDualbound(),
        cost=model.getObjVal() if model.getNSols() else math.inf,
    )


def cp_sat(path: str, limits: Limits) -> Run:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    if not model.import_from_mps_file(path):
        sys.exit(f"CP-SAT cannot read {path}")
    solver = model_builder.Solver("sat")
    solver.set_time_limit_in_seconds(limits.seconds)
    solver.set_solver_specific_parameters(
        f"num_workers:{limits.threads} relative_gap_limit:{RELATIVE_GAP}"
    )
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
