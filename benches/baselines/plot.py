"""Draws how many instances each method has proven by what time: plot.py RUNS.csv OUT.svg."""

import csv
import sys
from collections import defaultdict

from matplotlib import pyplot

# Okabe and Ito's colours, which the colour-blind can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]


def main() -> None:
    runs_path, out = sys.argv[1:]
    with open(runs_path, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    by_method = defaultdict(list)
    for row in rows:
        by_method[row["method"]].append(row)
    seconds = [float(row["seconds"]) for row in rows]
    start, end = min(seconds) / 2, max(seconds)

    # Text stays text, and the same runs give the same file.
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "stochpack"})
    figure, axes = pyplot.subplots(figsize=(7.2, 3.6), layout="constrained")
    for (method, runs), colour in zip(by_method.items(), COLOURS, strict=False):
        proofs = sorted(float(run["seconds"]) for run in runs if run["proven"] == "true")
        axes.step(
            [start, *proofs, end],
            [*range(len(proofs) + 1), len(proofs)],
            where="post",
            color=colour,
            label=f"{method}: {len(proofs)} of {len(runs)}",
        )
    axes.set(xscale="log", xlabel="Seconds on two threads", ylabel="Instances proven")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(out, metadata={"Date": None})


if __name__ == "__main__":
    main()
