"""Questions about one instance."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from . import _core
from ._errors import Error
from ._instance import Instance, problem_of, to_json
from ._options import AnalysisOptions, Counts, Limits, Options, PriceOptions, ReplayOptions, Watcher
from ._request import request
from ._result import Result


class Solution(Result):
    """The answer for an instance."""

    _answer: _core.Solved

    def __init__(self, instance: Instance, answer: _core.Solved) -> None:
        self.instance = instance
        self._answer = answer

    def _json(self, *, is_whole: bool) -> str:
        return self._answer.to_json(is_whole)

    @property
    def analysis(self) -> dict[str, Any]:
        """The analyses that were run, by name."""
        return dict(self._fields["analysis"])

    @property
    def trace(self) -> list[dict[str, Any]]:
        """A row for each step of the solve: seconds, bound and incumbent."""
        return list(self._fields["trace"])

    @property
    def proof(self) -> dict[str, Any]:
        """The evidence for the bound. Without any it raises, so that no check is skipped unseen."""
        proof = self._answer.proof()
        if proof is None:
            raise Error("there is no proof; solve with proof=True")
        return dict(json.loads(proof))

    @property
    def loads(self) -> list[dict[str, Any]]:
        """A row for each copy of an item: scenario, bin, type, stage, item, volume and weight.

        Where the scenario has them, there are also its class and its demands, by resource. In a
        replay, `ready_for` is the scenario among whose items it is.
        """
        cargoes = self.instance.to_dict()["scenarios"]
        rows = []
        for scenario, loading in enumerate(self.to_dict()["scenarios"]):
            loose = {"type": None, "stage": "loose", "items": loading.get("loose", [])}
            for number, place in [*enumerate(loading["bins"]), (None, loose)]:
                where = {"bin": number, "type": place["type"], "stage": place["stage"]}
                for item in place["items"]:
                    own, index = item if isinstance(item, list) else (scenario, item)
                    ready = {"ready_for": own} if isinstance(item, list) else {}
                    rows.append(
                        {"scenario": scenario, **where, **_item(cargoes[own], index), **ready}
                    )
        return rows


def _item(cargo: Mapping[str, Any], item: int) -> dict[str, Any]:
    return {
        "item": item,
        "volume": float(cargo["items"][item]),
        "weight": float(cargo["weights"][item]) if "weights" in cargo else 0.0,
        **({"class": cargo["classes"][item]} if "classes" in cargo else {}),
        **({"demands": _demands(cargo, item)} if "demands" in cargo else {}),
    }


def _demands(cargo: Mapping[str, Any], item: int) -> dict[str, float]:
    return {resource: float(amounts[item]) for resource, amounts in cargo["demands"].items()}


def solve(
    instance: Instance, *, progress: Watcher | None = None, **options: Unpack[Options]
) -> Solution:
    """Chooses the cheapest plan. An infeasible instance, or an early stop, is a status.

    `progress` is called after each iteration, and stops the solve by returning True.
    """
    return Solution(instance, problem_of(instance).solve(request(options, Options, progress)))


def price(
    instance: Instance,
    plan: Counts,
    *,
    progress: Watcher | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Finds what `plan` costs. A type that it does not name gets 0."""
    if plan is None:
        raise TypeError("there is no plan to price")
    asked = request({**options, "book": plan}, PriceOptions, progress)
    return Solution(instance, problem_of(instance).solve(asked))


def replay(
    instance: Instance, *, progress: Watcher | None = None, **options: Unpack[ReplayOptions]
) -> Solution:
    """Loads the scenarios as consecutive departures, whose items `may_wait`, without looking ahead.

    The plan is the best that is found, or the one in `book`. The bound holds even with hindsight.
    """
    asked = request(options, ReplayOptions, progress)
    return Solution(instance, problem_of(instance).replay(asked))


def pack(
    bins: Iterable[Mapping[str, object]],
    cargo: Mapping[str, object] | Iterable[float],
    *,
    apart: Iterable[Iterable[str]] = (),
    progress: Watcher | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Packs one scenario, or just its volumes, into the cheapest bins at their `spot_cost`."""
    instance = Instance._of(Instance(bins, [cargo], apart=apart)._problem.for_packing())
    return solve(instance, progress=progress, **options)


def analyse(solution: Solution, **options: Unpack[AnalysisOptions]) -> Solution:
    """The same solution, with the analyses that are asked for, or else with those of a report."""
    if not isinstance(solution, Solution):
        raise TypeError(f"expected a Solution, not {type(solution).__name__}")
    asks_for_none = options.keys() <= Limits.__annotations__.keys()
    asked = request({"report": asks_for_none, **options}, AnalysisOptions)
    return Solution(solution.instance, solution._answer.analyse(asked))


def verify(
    instance: Instance,
    solution: Solution | Mapping[str, object],
    proof: Mapping[str, object] | None = None,
    **options: Unpack[Limits],
) -> float | None:
    """Checks a solution, or a JSON result, without the solver; raises RejectedError at a fault.

    With a proof it checks the bound and the status too, and returns the certified bound.
    """
    result = solution._json(is_whole=True) if isinstance(solution, Solution) else to_json(solution)
    evidence = None if proof is None else to_json(proof)
    return problem_of(instance).verify(result, evidence, request(options, Limits))
