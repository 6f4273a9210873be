"""Keywords, and the command's flags that they stand for."""

import json
import os
import sysconfig
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypedDict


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
    report: bool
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


class PriceOptions(Options, total=False):
    book: Counts


class PlanOptions(SolverOptions, AnalysisOptions, total=False):
    book: Counts
    group_by: Literal["week", "month"]
    usable: float
    lane_by: Names
    where: Names | Mapping[str, object]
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
    rates_where: Names | Mapping[str, object]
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
    is_for_report: bool
    mip_worker: str | None
    progress: Callable[[str], bool] | None


def request(options: Mapping[str, object], known: type, progress: Watcher | None = None) -> Request:
    """`known` is the class above that lists the caller's keywords."""
    for keyword in options.keys() - known.__annotations__.keys():
        raise TypeError(f"there is no keyword {keyword!r} here; see {list(known.__annotations__)}")

    def should_stop(fields: str) -> bool:
        return progress is not None and _native(progress(Progress(**json.loads(fields)))) is True

    flags = [
        (keyword.rstrip("_").replace("_", "-"), word)
        for keyword, value in options.items()
        if keyword != "report"
        for word in _words(keyword, _native(value))
    ]
    mip_worker = installed_command() if options.get("method") == "mip" else None
    return Request(
        flags, bool(options.get("report")), mip_worker, should_stop if progress else None
    )


def _words(keyword: str, value: Any) -> Sequence[str | None]:
    """The value of each flag that a keyword comes to; None for a switch."""
    if keyword in ("book", "current") and value is not None:
        # Nothing booked is a booking too.
        return _texts(value) or ["none"]
    if value is True:
        return [None]
    if value is None or value is False:
        return ["false"] if keyword == "evp" and value is False else []
    return _texts(value)


def _texts(value: Any) -> list[str]:
    if hasattr(value, "items"):
        return [f"{name}={text}" for name, entry in value.items() for text in _texts(entry)]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [text for entry in value for text in _texts(entry)]
    # A column of counts that has a gap holds floats.
    return [str(value).removesuffix(".0") if isinstance(value, float) else str(value)]


def _native(value: Any) -> object:
    """NumPy's True and False as Python's."""
    return bool(value) if type(value).__name__ in ("bool", "bool_") else value


def installed_command() -> str | None:
    """Only in a process of its own can a MIP be ended at its time limit."""
    name = "stochpack.exe" if os.name == "nt" else "stochpack"
    for scheme in (sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user")):
        paths = sysconfig.get_paths(scheme)
        command = os.path.join(paths["scripts"], name)
        if __file__.startswith(paths["platlib"]) and os.path.isfile(command):
            return command
    return None
