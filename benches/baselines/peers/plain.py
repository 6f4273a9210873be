"""An instance in whole numbers, if it has only resources and one price to an offer."""

import json
import math
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from .answer import Unsupported

Load = tuple[int, ...]

INSTANCE_KEYS = {"format", "name", "bins", "scenarios"}
BIN_KEYS = {"name", "volume", "payload", "limits"}
BIN_KEYS |= {"cost", "available", "spot_cost", "spot_available"}
SCENARIO_KEYS = {"name", "probability", "categories"}
SCENARIO_KEYS |= {"items", "weights", "demands", "copies"}
# The solvers count in 32 bits.
MOST_UNITS = 2**31 - 1


class Offer(NamedTuple):
    price: float
    supply: float


class BinType(NamedTuple):
    room: Load
    booked: Offer
    spot: Offer


class Scenario(NamedTuple):
    probability: float
    copies: dict[Load, int]


class Plain(NamedTuple):
    bins: list[BinType]
    scenarios: list[Scenario]


def read(path: str) -> Plain:
    document = json.loads(Path(path).read_text(encoding="utf-8"), parse_float=Fraction)
    bins, scenarios = document["bins"], document["scenarios"]
    if (
        document.keys() - INSTANCE_KEYS
        or any(it.keys() - BIN_KEYS for it in bins)
        or any(it.keys() - SCENARIO_KEYS for it in scenarios)
    ):
        raise Unsupported
    limits = [limits_of(it) for it in bins]
    resources = list(limits[0])
    if any(list(own) != resources for own in limits):
        raise Unsupported
    amounts = [amounts_of(it, resources) for it in scenarios]
    every_load = [list(own.values()) for own in limits]
    every_load += [load for own in amounts for load in own]
    per_unit = [
        math.lcm(*(Fraction(amount).denominator for amount in column))
        for column in zip(*every_load, strict=True)
    ]

    def whole(load: list[Fraction]) -> Load:
        units = tuple(int(a * b) for a, b in zip(load, per_unit, strict=True))
        if max(units) > MOST_UNITS:
            raise Unsupported
        return units

    def scenario(entry: dict[str, Any], loads: list[list[Fraction]]) -> Scenario:
        copies: Counter[Load] = Counter()
        for load, count in zip(loads, entry.get("copies", [1] * len(loads)), strict=True):
            copies[whole(load)] += count
        return Scenario(float(entry.get("probability", 1 / len(scenarios))), copies)

    return Plain(
        [
            BinType(whole(list(own.values())), offer(it, ""), offer(it, "spot_"))
            for it, own in zip(bins, limits, strict=True)
        ],
        [scenario(*pair) for pair in zip(scenarios, amounts, strict=True)],
    )


def limits_of(entry: dict[str, Any]) -> dict[str, Fraction]:
    named = {key: entry[key] for key in ("volume", "payload") if key in entry}
    return {**named, **entry.get("limits", {})}


def amounts_of(entry: dict[str, Any], resources: list[str]) -> list[list[Fraction]]:
    columns = {"volume": entry["items"], "payload": entry.get("weights")}
    columns.update(entry.get("demands", {}))
    nothing = [0] * len(entry["items"])
    wanted = [columns.get(resource) or nothing for resource in resources]
    return [list(load) for load in zip(*wanted, strict=True)]


def offer(entry: dict[str, Any], stage: str) -> Offer:
    price = entry.get(f"{stage}cost")
    if isinstance(price, list):
        raise Unsupported
    if price is None:
        return Offer(0, 0)
    return Offer(float(price), entry.get(f"{stage}available", math.inf))
