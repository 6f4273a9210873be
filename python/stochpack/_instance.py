"""Instances, from files, from Python's own values, or from the generator."""

import json
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, Self

from . import _core
from ._errors import InputError


class Instance:
    """Types of bin, and scenarios of cargo, with the keys of an instance file.

    A scenario may also be just its items' volumes. Any list may be a NumPy array.
    """

    _problem: _core.Problem

    def __init__(
        self,
        bins: Iterable[Mapping[str, object]],
        scenarios: Iterable[Mapping[str, object] | Iterable[float]],
        **keys: object,
    ) -> None:
        tables = [it if isinstance(it, Mapping) else {"items": it} for it in scenarios]
        self._problem = _core.Problem.parse(to_json({"bins": bins, "scenarios": tables, **keys}))

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Reads a TOML or JSON instance, or a plain bin packing benchmark."""
        return cls._of(_core.Problem.load(path))

    @classmethod
    def from_dict(cls, document: Mapping[str, object]) -> Self:
        """Takes what an instance file holds."""
        return cls._of(_core.Problem.parse(to_json({**document})))

    @classmethod
    def _of(cls, problem: _core.Problem) -> Self:
        instance = cls.__new__(cls)
        instance._problem = problem
        return instance

    def to_dict(self) -> dict[str, Any]:
        """What its file holds."""
        return dict(json.loads(self._problem.to_json()))

    def __reduce__(self) -> tuple[object, ...]:
        return Instance.from_dict, (self.to_dict(),)

    def __repr__(self) -> str:
        name, types, scenarios = self._problem.outline()
        named = f" {name!r}" if name else ""
        return f"<Instance{named}: {types} types, {scenarios} scenarios>"


def generate(replication: int = 1, **family: object) -> Instance:
    """A random instance of the family that the keys of a config's `[generator]` table describe."""
    if replication < 0:
        raise InputError(f"replication: must be 0 or more, not {replication}")
    return Instance._of(_core.Problem.generate(to_json(family), replication))


def to_json(document: Mapping[str, object]) -> str:
    return json.dumps(document, default=_plain)


def _plain(value: Any) -> object:
    """What JSON can hold of an array, a column, a NumPy number or any other collection."""
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "__array__"):
        array = value.__array__()
        # Widened as it is, a float32 0.1 would become 0.10000000149, which no longer fits.
        is_narrow = array.dtype.kind == "f" and array.dtype.itemsize < 8
        return (array.astype(str).astype(float) if is_narrow else array).tolist()
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    raise InputError(f"{value!r} is not a number, a text, a list or a dict")
