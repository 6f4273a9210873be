"""A booking from a planner's spreadsheets, or from data frames that hold the same."""

import csv
import io
import json
from collections.abc import Iterable
from os import PathLike
from typing import Any, Protocol, Unpack

from . import _core
from ._instance import Instance
from ._options import PlanOptions, Watcher, request
from ._result import Result


class Frame(Protocol):
    """A data frame of pandas or Polars."""

    @property
    def columns(self) -> Any: ...


Table = str | PathLike[str] | Frame


class Planning(Result):
    """The answer for all lanes. Its figures and its plan are their sums."""

    _answer: _core.Planned

    def __init__(self, answer: _core.Planned) -> None:
        self._answer = answer

    def _json(self, *, is_whole: bool) -> str:
        return self._answer.to_json()

    @property
    def warnings(self) -> list[str]:
        """Each reading of the files that could change the answer, and the flag that settles it."""
        return list(self._fields["warnings"])

    @property
    def lanes(self) -> list[dict[str, Any]]:
        """A row for each lane: its name, status, objective, bound, gap, plan and analysis."""
        keys = ["lane", "status", "objective", "bound", "gap", "plan", "analysis"]
        lanes = self._fields.get("lanes", [self._fields])
        return [{key: lane.get(key) for key in keys} for lane in lanes]

    @property
    def instances(self) -> list[Instance]:
        """One for each lane."""
        return [Instance._of(problem) for problem in self._answer.problems()]

    @property
    def loads(self) -> list[dict[str, Any]]:
        """A row for each piece of cargo, as `--loads` writes them."""
        header, lines = json.loads(self._answer.loads())
        return [dict(zip(header, line, strict=True)) for line in lines]

    def save_loads(self, path: str | PathLike[str]) -> None:
        """Writes them as .csv or .xlsx."""
        self._answer.save_loads(path)


def plan(
    shipments: Table,
    rates: Table,
    carriers: Table | list[Table] | None = None,
    *,
    progress: Watcher | None = None,
    **options: Unpack[PlanOptions],
) -> Planning:
    """Recommends a booking for each lane. Each warning is also logged."""
    listed = [] if carriers is None else carriers if isinstance(carriers, list) else [carriers]
    terms = [_table("carriers", table) for table in listed]
    tables = _table("shipments", shipments), _table("rates", rates), terms
    return Planning(_core.Planned.book(*tables, request(options, PlanOptions, progress)))


def _table(name: str, table: Any) -> tuple[str | PathLike[str], str | None]:
    """A frame is read as its CSV would be, and so has the same checks and doubts."""
    if isinstance(table, str | PathLike):
        return table, None
    if hasattr(table, "write_csv"):
        return name, _with_clear_decimals(table.write_csv(), table.dtypes)
    if hasattr(table, "to_csv"):
        has_named_index = any(level is not None for level in table.index.names)
        table = table.reset_index(allow_duplicates=True) if has_named_index else table
        return name, _with_clear_decimals(table.to_csv(index=False), table.dtypes)
    raise TypeError(f"{name}: expected a path or a collected frame, not {type(table).__name__}")


def _with_clear_decimals(text: str, types: Iterable[object]) -> str:
    """In a file, 1.234 may be a thousand and more. As 1.2340 it cannot. And 7.0 is not
    the text "7" that a filter looks for.
    """
    fractional = [
        column
        for column, kind in enumerate(types)
        if str(kind).lower().startswith(("float", "double", "decimal"))
    ]
    rows = list(csv.reader(io.StringIO(text, newline="")))
    for row in filter(None, rows[1:]):
        for column in fractional:
            if row[column][-4:-3] == "." and row[column][-3:].isdigit():
                row[column] += "0"
            row[column] = row[column].removesuffix(".0")
    written = io.StringIO()
    csv.writer(written).writerows(rows)
    return written.getvalue()
