"""VPSolver's graphs, one for each scenario, in one MIP on HiGHS."""

import math
import time

import highspy

from . import graph, plain
from .answer import RELATIVE_GAP, Limits, Run
from .plain import BinType


class Model:
    """A MIP whose columns are all whole numbers, gathered row by row."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self.ranges: list[tuple[float, float]] = []
        self.rows: list[tuple[dict[int, float], float, float]] = []

    def column(self, cost: float, most: float, least: float = 0) -> int:
        self.costs.append(cost)
        self.ranges.append((least, most))
        return len(self.costs) - 1

    def add_scenario(
        self, bins: list[BinType], booked: list[int], own: graph.Graph, probability: float
    ) -> None:
        balances: list[dict[int, float]] = [{} for _ in range(own.nodes)]
        covers: list[dict[int, float]] = [{} for _ in own.copies]
        first, items = len(self.costs), sum(own.copies)
        for arc in own.arcs:
            has_item = arc.size < len(covers)
            flow = self.column(0, own.copies[arc.size] if has_item else items)
            balances[arc.tail][flow], balances[arc.head][flow] = -1, 1
            if has_item:
                covers[arc.size][flow] = 1
        self.rows += [(terms, 0, 0) for terms in balances]
        # As VPSolver has them: a size of one copy is met exactly, and any other at least.
        for terms, copies in zip(covers, own.copies, strict=True):
            self.rows.append((terms, copies, 1 if copies == 1 else math.inf))
        for kind, ahead, arc_back in zip(bins, booked, own.returns, strict=True):
            spot = self.column(probability * kind.spot.price, kind.spot.supply)
            self.rows.append(({ahead: 1, spot: 1, first + arc_back: -1}, 0, math.inf))

    def solve(self, start: float, limits: Limits) -> Run:
        """The clock has been running since `start`."""
        highs = highspy.Highs()
        highs.silent()
        highs.passModel(self.for_highs())
        options: dict[str, float | str] = {
            "time_limit": max(0.0, start + limits.seconds - time.perf_counter()),
            "threads": limits.threads,
            "mip_rel_gap": RELATIVE_GAP,
            # VPSolver's authors advise an interior point method for the root.
            "mip_lp_solver": "ipm",
        }
        for name, value in options.items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS refuses {name} = {value}")
        highs.run()
        info = highs.getInfo()
        has_solution = info.primal_solution_status == highspy.kSolutionStatusFeasible
        return Run(
            proven=highs.getModelStatus() == highspy.HighsModelStatus.kOptimal,
            seconds=time.perf_counter() - start,
            bound=max(0.0, info.mip_dual_bound),
            cost=info.objective_function_value if has_solution else math.inf,
        )

    def for_highs(self) -> highspy.HighsLp:
        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = len(self.costs), len(self.rows)
        lp.col_cost_ = self.costs
        lp.col_lower_, lp.col_upper_ = map(list, zip(*self.ranges, strict=True))
        lp.integrality_ = [highspy.HighsVarType.kInteger] * len(self.costs)
        terms, lp.row_lower_, lp.row_upper_ = map(list, zip(*self.rows, strict=True))
        starts = [0]
        for row in terms:
            starts.append(starts[-1] + len(row))
        lp.a_matrix_.format_, lp.a_matrix_.start_ = highspy.MatrixFormat.kRowwise, starts
        lp.a_matrix_.index_ = [column for row in terms for column in row]
        lp.a_matrix_.value_ = [value for row in terms for value in row.values()]
        return lp


def solve(path: str, limits: Limits) -> Run:
    bins, scenarios = plain.read(path)
    start, model = time.perf_counter(), Model()
    booked = [model.column(it.booked.price, it.booked.supply) for it in bins]
    for scenario in scenarios:
        model.add_scenario(bins, booked, graph.build(bins, scenario), scenario.probability)
    return model.solve(start, limits)
