"""How many containers to book before the cargo is known: an exact solver.

>>> instance = Instance(
...     bins=[{"name": "van", "volume": 10, "cost": 60, "spot_cost": 100}],
...     scenarios=[[4, 5.5], [7, 6, 3]],
... )
>>> solve(instance)
<Solution: optimal, objective 110.0, plan {'van': 1}>
"""

from ._core import VERSION
from ._errors import Error, InputError, RejectedError
from ._instance import Instance, generate
from ._options import Progress
from ._planning import Departure, Planning, load, plan
from ._solving import Solution, analyse, pack, price, replay, solve, verify

__version__ = VERSION
__all__ = [
    "Departure",
    "Error",
    "InputError",
    "Instance",
    "Planning",
    "Progress",
    "RejectedError",
    "Solution",
    "analyse",
    "generate",
    "load",
    "pack",
    "plan",
    "price",
    "replay",
    "solve",
    "verify",
]
