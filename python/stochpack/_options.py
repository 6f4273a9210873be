"""Keywords, and the command's flags that they stand for."""

import json
import os
import sysconfig
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Literal, NamedTuple, TypedDict


class Progress(NamedTuple):
    """Where a solve stands after an iteration. `name` is the instance's, or the lane's."""

    name: str
    iteration: int
    seconds: float
    bound: float | None
    incumbent: float | None
    gap: float | None


Watcher = Callable[[Progress], object]
Counts = Mapping[str, int] | str
Names = Iterable[str] | str


class Limits(TypedDict, total=False):
    time_limit: float | None
    threads: int | None


class SolverOptions(Limits, total=False):
    method: Literal["l-shaped", "mip"]
    gap: float
    until: Literal["cost", "plan"]
    cvar_level: float
    cvar_weight: float
    cuts: Names
    aggregation: Literal["single", "per-scenario"]
    ordering: bool


class AnalysisOptions(Limits, total=False):
    evp: bool
    rounding: Literal["nearest", "up", "down"]
    evpi: bool
    compare: bool
    current: Counts
    frontier: bool
    backtest: bool
    sensitivity: bool
    out_of_sample: int | bool
    saa: int | bool
    saa_scenarios: int
    confidence: float
    tolerance: float


class Options(SolverOptions, AnalysisOptions, total=False):
    proof: bool


class PlanOptions(SolverOptions, AnalysisOptions, total=False):
    book: Counts
    group_by: Literal["week", "month"]
    usable: float
    lane_by: Names
    where: Names | Mapping[str, str]
    from_: object
    to: object
    skip_bad_rows: bool
    volume_per: Literal["piece", "row"]
    weight_per: Literal["piece", "row"]
    length_unit: str
    volume_unit: str
    weight_unit: str
    split: float
    split_oversize: bool
    spot_markup: float
    surcharges: Names
    loose_rate: float
    contract_price: Mapping[str, float]
    spot_price: Mapping[str, float]
    rates_where: Names | Mapping[str, str]
    min_carriers: int
    min_share: float | str
    min_reliability: float | str
    shipments_sheet: str
    rates_sheet: str
    carriers_sheet: Names
    shipments_column: Mapping[str, str]
    rates_column: Mapping[str, str]
    carriers_column: Mapping[str, str]
    ignore: Names
    decimal: Literal["point", "comma"]
    dates: Literal["day-first", "month-first", "labels", "1904"]
    encoding: str


class Request(NamedTuple):
    """What the compiled part needs for a call."""

    flags: list[tuple[str, str | None]]
    mip_worker: str | None
    progress: Callable[[str], bool] | None


def request(options: Mapping[str, object], progress: Watcher | None = None) -> Request:
    def should_stop(fields: str) -> bool:
        return progress is not None and progress(Progress(**json.loads(fields))) is True

    flags = [
        (keyword.rstrip("_").replace("_", "-"), word)
        for keyword, value in options.items()
        for word in _words(keyword, value)
    ]
    mip_worker = installed_command() if options.get("method") == "mip" else None
    return Request(flags, mip_worker, should_stop if progress else None)


def _words(keyword: str, value: object) -> Iterator[str | None]:
    """The value of each flag that a keyword comes to; None for a switch."""
    if value is True:
        yield None
    elif value is False and keyword == "evp":
        yield "false"
    elif isinstance(value, Mapping):
        yield from (f"{name}={entry}" for name, entry in value.items())
        if not value and keyword in ("book", "current"):
            yield "none"
    elif isinstance(value, Iterable) and not isinstance(value, str):
        yield from map(str, value)
    elif value is not None and value is not False:
        yield str(value)


def installed_command() -> str | None:
    """Only in a process of its own can a MIP be ended at its time limit."""
    name = "stochpack.exe" if os.name == "nt" else "stochpack"
    for scheme in (sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user")):
        paths = sysconfig.get_paths(scheme)
        command = os.path.join(paths["scripts"], name)
        if __file__.startswith(paths["platlib"]) and os.path.isfile(command):
            return command
    return None
