"""From keywords to the library's settings. A keyword's annotation says what it holds."""

import json
import math
import os
import sysconfig
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, NamedTuple, get_origin

from ._errors import InputError
from ._options import (
    AnalysisOptions,
    Counts,
    Filters,
    Groups,
    Names,
    Pairs,
    Prices,
    Progress,
    SolverOptions,
    Watcher,
)


class Request(NamedTuple):
    """What the compiled part needs for a call. The first three are settings as JSON."""

    solver: str
    analysis: str
    planner: str
    wants_proof: bool
    is_for_report: bool
    mip_worker: str | None
    progress: Callable[[str], bool] | None


def request(options: Mapping[str, object], known: type, progress: Watcher | None = None) -> Request:
    """`known` is the class that lists the caller's keywords."""
    kinds = known.__annotations__
    for keyword in options.keys() - kinds.keys():
        raise TypeError(f"there is no keyword {keyword!r} here; see {list(kinds)}")

    def should_stop(fields: str) -> bool:
        return progress is not None and _native(progress(Progress(**json.loads(fields)))) is True

    given = {
        keyword: setting
        for keyword, value in options.items()
        if keyword != "report"
        if (setting := _setting(keyword, kinds[keyword], _native(value))) is not None
    }

    def take(keywords: Iterable[str]) -> str:
        return json.dumps({it.rstrip("_"): given.pop(it) for it in keywords if it in given})

    mip_worker = installed_command() if given.get("method") == "mip" else None
    return Request(
        solver=take([*SolverOptions.__annotations__, "book"]),
        analysis=take(AnalysisOptions.__annotations__),
        # All the rest, so that no keyword is dropped in silence.
        planner=take([keyword for keyword in given if keyword != "proof"]),
        wants_proof=bool(given.get("proof")),
        is_for_report=bool(options.get("report")),
        mip_worker=mip_worker,
        progress=should_stop if progress else None,
    )


def _setting(keyword: str, kind: object, value: object) -> object:
    """The value as JSON can hold it, or None if it leaves the setting open."""
    if value is None:
        return None
    if kind == Counts:
        # Nothing booked is a booking too.
        return ",".join(_texts(value)) or "none"
    if isinstance(value, bool):
        return value if value or kind is bool else None
    texts = _texts(value)
    if not texts:
        return None
    if keyword == "cuts":
        return ",".join(texts).split(",")
    if kind == Groups:
        return _groups(value)
    if kind in (Names, Filters):
        return texts
    if kind in (Pairs, Prices):
        if not all("=" in text for text in texts):
            raise InputError(f"{keyword}: expected a dict, not {value!r}")
        if kind == Pairs:
            return dict(text.split("=", 1) for text in texts)
        return {name: _number(price) for name, price in (it.rsplit("=", 1) for it in texts)}
    if len(texts) > 1:
        raise InputError(f"{keyword}: expected one value, not {len(texts)}")
    if kind is bool:
        return {"true": True, "false": False}.get(texts[0], texts[0])
    is_text = kind in (str, object) or get_origin(kind) is Literal
    return texts[0] if is_text else _number(texts[0])


def _groups(value: Any) -> list[str]:
    """Each entry is a group of its own, so two names in a flat list are not a pair."""
    return [value] if isinstance(value, str) else [",".join(_texts(group)) for group in value]


def _number(text: str) -> int | float | str:
    """What is no number stays text: a percentage, or something for the library to refuse."""
    try:
        number = float(text)
    except ValueError:
        return text
    if not math.isfinite(number):
        return text
    return int(number) if number.is_integer() else number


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
