"""A booking from a planner's spreadsheets, or from data frames that hold the same."""

import json
from os import PathLike
from types import EllipsisType
from typing import Any, Unpack

from . import _core
from ._frames import Cell, Frame, rows_of
from ._instance import Instance
from ._options import LoadOptions, PlanOptions, Watcher
from ._request import request
from ._result import Result

Table = str | PathLike[str] | Frame


class Planning(Result):
    """The answer for all lanes. Its figures and its plan are their sums, or those of a tender."""

    _answer: _core.Planned

    def __init__(self, answer: _core.Planned) -> None:
        self._answer = answer

    def _json(self, *, is_whole: bool) -> str:
        return self._answer.to_json()

    @property
    def warnings(self) -> list[str]:
        """Each reading of the files that could change the answer, and what settles it."""
        return list(self._fields["warnings"])

    @property
    def diagnostics(self) -> list[dict[str, Any]]:
        """The warnings, the dearest first, and the notes. A fix's `settings` are keywords of `plan`."""
        return list(self._fields["diagnostics"])

    @property
    def lanes(self) -> list[dict[str, Any]]:
        """A row for each lane: its name, status, objective, bound, gap, plan and analysis."""
        keys = ["lane", "status", "objective", "bound", "gap", "plan", "analysis"]
        parts = [part | {"lane": part["name"]} for part in self._fields.get("parts", [])]
        lanes = self._fields.get("lanes", parts if "parts" in self._fields else [self._fields])
        return [{key: lane.get(key) for key in keys} for lane in lanes]

    @property
    def contracts(self) -> list[dict[str, Any]]:
        """For a tender, a row for each signed contract: its name, carrier, units, share and fee."""
        return list(self._fields.get("contracts") or [])

    @property
    def instances(self) -> list[Instance]:
        """One for each lane."""
        return [Instance._of(problem) for problem in self._answer.problems()]

    @property
    def loads(self) -> list[dict[str, Any]]:
        """A row for each piece of cargo, with its departure and its container."""
        header, lines = json.loads(self._answer.loads())
        return [dict(zip(header, line, strict=True)) for line in lines]

    def save_loads(self, path: str | PathLike[str]) -> None:
        """Writes them as .csv or .xlsx."""
        self._answer.save_loads(path)

    def save_settings(self, path: str | PathLike[str]) -> None:
        """Writes how the tables were read, guesses included, for `plan(..., settings=path)`."""
        self._answer.save_settings(path)


class Departure(Planning):
    """The loads of the next departure. Its `plan` is the booking that was given."""

    @property
    def lanes(self) -> list[dict[str, Any]]:
        """A row for each lane: its containers, what to buy and cancel, and what goes loose or stays."""
        return list(self._fields["lanes"])

    @property
    def left_behind(self) -> list[dict[str, Any]]:
        """A row for each consignment that stays, with its lane and how long it may wait."""
        return [{"lane": it["lane"], **row} for it in self.lanes for row in it["left_behind"]]

    def save_left_behind(self, path: str | PathLike[str]) -> None:
        """Writes the orders that stay, as .xlsx or .csv, for the next `load` to take among its own."""
        self._answer.save_left_behind(path)


def plan(
    shipments: Table | list[Table],
    rates: Table | EllipsisType = ...,
    carriers: Table | list[Table] | None = None,
    *,
    contracts: Table | None = None,
    spot_index: Table | None = None,
    settings: str | PathLike[str] | None = None,
    progress: Watcher | None = None,
    **options: Unpack[PlanOptions],
) -> Planning:
    """Recommends a booking for each lane. Each warning is also logged.

    Several tables of shipments are one history. Without `rates`, they are looked for in the
    shipments' workbook. Keywords override the saved `settings`. With `contracts`, a season or a
    rule of the award, the answer is the award for a year.
    """
    history = _tables("shipments", shipments)
    terms = [] if carriers is None else _tables("carriers", carriers)
    prices = None if rates is ... else _table("rates", rates)
    optional = {"contracts": contracts, "spot_index": spot_index}
    for_the_year = [None if it is None else _table(name, it) for name, it in optional.items()]
    asked = request(options, PlanOptions, progress)
    return Planning(
        _core.Planned.book((history, None), prices, terms, for_the_year, settings, asked)
    )


def load(
    orders: Table | list[Table],
    rates: Table | EllipsisType = ...,
    carriers: Table | list[Table] | None = None,
    *,
    history: Table | list[Table] | None = None,
    settings: str | PathLike[str] | None = None,
    **options: Unpack[LoadOptions],
) -> Departure:
    """Loads the next departure from the open orders, which need no dates, and what is in `book`.

    With the `history` of earlier shipments, it decides what waits just as `plan` did.
    """
    cargo = (_tables("orders", orders), [] if history is None else _tables("history", history))
    terms = [] if carriers is None else _tables("carriers", carriers)
    prices = None if rates is ... else _table("rates", rates)
    asked = request(options, LoadOptions)
    return Departure(_core.Planned.book(cargo, prices, terms, [None, None], settings, asked))


_Source = str | PathLike[str] | tuple[str, list[list[Cell]]]


def _tables(name: str, tables: object) -> list[_Source]:
    if not isinstance(tables, list):
        return [_table(name, tables)]
    return [_table(f"{name}[{place}]", table) for place, table in enumerate(tables)]


def _table(name: str, table: object) -> _Source:
    if isinstance(table, str | PathLike):
        return table
    if (rows := rows_of(table)) is None:
        raise TypeError(f"{name}: expected a path or a collected frame, not {type(table).__name__}")
    return name, rows
