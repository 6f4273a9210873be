"""What every solver is given, and what it returns."""

from typing import NamedTuple

# What stochpack calls optimal.
RELATIVE_GAP = 1e-7


class Limits(NamedTuple):
    seconds: float
    threads: int


class Run(NamedTuple):
    proven: bool
    seconds: float
    bound: float
    cost: float


class Unsupported(Exception):
    """The instance has a term that the solver's model lacks."""
