"""The keywords of the package's functions."""

from collections.abc import Callable, Iterable, Mapping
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
Filters = Names | Mapping[str, object]
Groups = Iterable[Names] | str
Pairs = Mapping[str, str]
Prices = Mapping[str, float]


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


class ReplayOptions(SolverOptions, AnalysisOptions, total=False):
    book: Counts


class ReadingOptions(TypedDict, total=False):
    group_by: Literal["week", "month"]
    usable: float | str
    lane_by: Names
    where: Filters
    from_: object
    to: object
    filtered_periods: Literal["empty", "skip"]
    once_per: str
    skip_bad_rows: bool
    volume_per: Literal["piece", "row"]
    weight_per: Literal["piece", "row"]
    length_unit: str
    volume_unit: str
    weight_unit: str
    split: float
    split_oversize: bool
    keep_together: str
    class_by: str
    apart: Groups
    only: Filters
    limit: Filters
    may_wait: int
    latest: str
    wait_cost: float
    spot_markup: float | str
    surcharges: Names
    loose_rate: float
    contract_price: Prices
    spot_price: Prices
    rates_where: Filters
    without_type: Names
    same_place: Pairs
    min_carriers: int
    min_share: float | str
    min_reliability: float | str
    growth: float | str
    season: Names
    max_carriers: int
    min_contracts: int
    max_share: float | str
    sign: Names
    do_not_sign: Names
    seasonal_lanes: bool
    shipments_sheet: Names
    all_sheets: bool
    rates_sheet: str
    carriers_sheet: Names
    contracts_sheet: str
    spot_index_sheet: str
    shipments_column: Pairs
    rates_column: Pairs
    carriers_column: Pairs
    contracts_column: Pairs
    spot_index_column: Pairs
    ignore: Names
    decimal: Literal["point", "comma"]
    dates: Literal["day-first", "month-first", "labels", "1904"]
    encoding: str


class PlanOptions(SolverOptions, AnalysisOptions, ReadingOptions, total=False):
    book: Counts


class LoadOptions(Limits, ReadingOptions, total=False):
    book: Counts
    departure: object
    every: int
