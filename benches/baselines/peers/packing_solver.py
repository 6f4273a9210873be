"""Fontan's packingsolver, which packs one scenario and books nothing ahead."""

import math
import time

from packingsolver import Objective, OptimizationMode, onedimensional

from . import plain
from .answer import Limits, Run, Unsupported


def solve(path: str, limits: Limits) -> Run:
    bins, scenarios = plain.read(path)
    if len(scenarios) > 1 or any(it.booked.supply for it in bins):
        raise Unsupported
    start, copies = time.perf_counter(), scenarios[0].copies
    builder, items = onedimensional.InstanceBuilder(), sum(copies.values())
    is_one_type = len(bins) == 1
    builder.set_objective(
        Objective.BinPacking if is_one_type else Objective.VariableSizedBinPacking
    )
    # It has a length and a weight. Any further resource belongs to a type of bin.
    has_weights = len(bins[0].room) > 1
    # It takes no item without a length. In this finer unit those take 1, and the same sets fit.
    flat = sum(count for load, count in copies.items() if load[0] == 0)
    sizes = [
        builder.add_item_type(
            max(1, (flat + 1) * load[0]), weight=load[1] if has_weights else None, copies=count
        )
        for load, count in copies.items()
    ]
    for room, _, spot in bins:
        kind = builder.add_bin_type(
            (flat + 1) * room[0] + flat,
            cost=spot.price,
            maximum_weight=room[1] if has_weights else None,
            copies=int(min(spot.supply, items)),
        )
        for further in range(2, len(room)):
            resource = builder.add_bin_type_resource(kind, room[further])
            for size, load in zip(sizes, copies, strict=True):
                builder.add_resource_consumption(kind, resource, size, [load[further]])

    parameters = onedimensional.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = limits.seconds, 0
    # Its exact mode, and column generation alone, prove no more of our cases.
    parameters.optimization_mode = OptimizationMode.Anytime
    output = onedimensional.optimize(builder.build(), parameters)
    if is_one_type:
        bound = output.bin_packing_bound * bins[0].spot.price
    else:
        bound = output.variable_sized_bin_packing_bound
    return Run(
        proven=output.is_proven_optimal(),
        seconds=time.perf_counter() - start,
        bound=bound,
        cost=output.solution.cost() if output.solution.full() else math.inf,
    )
