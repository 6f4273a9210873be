"""Progressive hedging by mpi-sppy, with each scenario as VPSolver's graph on HiGHS.

Its multipliers give a Lagrangian bound, and its mean booking, rounded, is then priced.
"""

import math
import time

from mpisppy.opt.ph import PH
from mpisppy.utils import sputils
from pyomo import environ as pyomo

from . import graph, plain
from .answer import RELATIVE_GAP, Limits, Run, Unsupported
from .arc_flow import Model
from .plain import BinType

# No iteration begins after this share of the time. The bound and the price take one each.
SHARE_FOR_ITERATIONS = 0.3
# The penalty on straying from the mean booking, as a share of the mean price of a bin.
PENALTY_SHARE = 0.05
# The iterations only steer, so their MIPs need not be closed.
ITERATION_GAP = 1e-3


def solve(path: str, limits: Limits) -> Run:
    bins, scenarios = plain.read(path)
    if len(scenarios) == 1:
        raise Unsupported
    start = time.perf_counter()
    graphs = [graph.build(bins, scenario) for scenario in scenarios]
    most_items = max(sum(own.copies) for own in graphs)

    def create(name: str) -> pyomo.ConcreteModel:
        index = int(name.removeprefix("scenario"))
        model = scenario_model(bins, graphs[index], most_items)
        model._mpisppy_probability = scenarios[index].probability
        return model

    solver_options = {"mip_rel_gap": ITERATION_GAP, "threads": limits.threads}
    options = {
        "solver_name": "appsi_highs",
        "PHIterLimit": 1_000,
        "time_limit": SHARE_FOR_ITERATIONS * limits.seconds,
        "defaultPHrho": PENALTY_SHARE * sum(it.booked.price for it in bins) / len(bins),
        "convthresh": 1e-4,
        # HiGHS solves no quadratic MIP.
        "linearize_proximal_terms": True,
        "iter0_solver_options": solver_options,
        "iterk_solver_options": solver_options,
        "verbose": False,
        "display_progress": False,
    }
    hedging = PH(options, [f"scenario{at}" for at in range(len(scenarios))], create)
    _, _, first_bound = hedging.ph_main(finalize=False)
    models = list(hedging.local_scenarios.values())
    plan = [
        round(sum(it._mpisppy_probability * it.booked[kind].value for it in models))
        for kind in range(len(bins))
    ]
    bound = max(first_bound, hedging.post_solve_bound(solver_options))
    cost = sum(
        scenario.probability * price(bins, plan, own, start, limits)
        for scenario, own in zip(scenarios, graphs, strict=True)
    )
    return Run(bound >= cost * (1 - RELATIVE_GAP), time.perf_counter() - start, bound, cost)


def scenario_model(bins: list[BinType], own: graph.Graph, most_items: int) -> pyomo.ConcreteModel:
    """The same MIP as in `arc_flow`, for one scenario."""
    mip = Model()
    booked = [mip.column(it.booked.price, min(it.booked.supply, most_items)) for it in bins]
    mip.add_scenario(bins, booked, own, 1)

    model, whole = pyomo.ConcreteModel(), pyomo.NonNegativeIntegers
    others = range(len(booked), len(mip.costs))
    model.booked = pyomo.Var(booked, domain=whole, bounds=lambda _, at: mip.ranges[at])
    model.others = pyomo.Var(others, domain=whole, bounds=lambda _, at: mip.ranges[at])
    columns = [*model.booked.values(), *model.others.values()]
    model.rows = pyomo.ConstraintList()
    for terms, least, most in mip.rows:
        total = sum(factor * columns[at] for at, factor in terms.items())
        model.rows.add((least, total, None if most == math.inf else most))
    costs = [cost * column for cost, column in zip(mip.costs, columns, strict=True) if cost]
    model.cost = pyomo.Objective(expr=sum(costs))
    booking_cost = sum(mip.costs[at] * columns[at] for at in booked)
    sputils.attach_root_node(model, booking_cost, [model.booked])
    return model


def price(
    bins: list[BinType], plan: list[int], own: graph.Graph, start: float, limits: Limits
) -> float:
    """What `plan` costs in one scenario, booking included."""
    mip = Model()
    booked = [
        mip.column(it.booked.price, count, count) for it, count in zip(bins, plan, strict=True)
    ]
    mip.add_scenario(bins, booked, own, 1)
    return mip.solve(start, limits).cost
