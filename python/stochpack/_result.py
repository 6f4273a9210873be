"""What the answers for an instance and for spreadsheets have in common."""

import json
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

from . import _core


class Result(ABC):
    """The fields of the JSON result, the command's text, and the report."""

    _answer: _core.Solved | _core.Planned

    @abstractmethod
    def _json(self, *, is_whole: bool) -> str: ...

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return dict(json.loads(self._json(is_whole=False)))

    def to_dict(self) -> dict[str, Any]:
        """The JSON result, as the command prints it."""
        return dict(json.loads(self._json(is_whole=True)))

    @property
    def status(self) -> str:
        """optimal, gap_limit, time_limit, interrupted or infeasible."""
        return str(self._fields["status"])

    @property
    def objective(self) -> float | None:
        """What the plan and its packings cost; None without a plan."""
        return self._number("objective")

    @property
    def bound(self) -> float | None:
        """A proven lower bound, whatever the status; None if infeasible."""
        return self._number("bound")

    @property
    def gap(self) -> float | None:
        return self._number("gap")

    @property
    def seconds(self) -> float:
        return float(self._fields["seconds"])

    @property
    def plan(self) -> dict[str, int] | None:
        """How many bins of each type to book."""
        plan = self._fields.get("plan")
        return None if plan is None else dict(plan)

    def _number(self, key: str) -> float | None:
        number = self._fields[key]
        return None if number is None else float(number)

    def report(self) -> str:
        """The report, as one HTML page."""
        return self._answer.report()

    def _repr_html_(self) -> str:
        # A frame keeps the report's style and the notebook's apart.
        page = self.report().replace("&", "&amp;").replace('"', "&quot;")
        size = "width: 100%; height: 640px; border: none"
        return f'<iframe title="Report" sandbox="allow-scripts" style="{size}" srcdoc="{page}"></iframe>'

    def __str__(self) -> str:
        return self._answer.text()

    def __repr__(self) -> str:
        kind = type(self).__name__
        return f"<{kind}: {self.status}, objective {self.objective}, plan {self.plan}>"
