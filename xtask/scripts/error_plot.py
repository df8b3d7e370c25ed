"""Draws what the example `sobol_asian` prints, from standard input, as SVG on standard output."""

import sys

import matplotlib
from matplotlib.figure import Figure

matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "lanefill"})
rows = [line.split() for line in sys.stdin][1:]
figure = Figure((6.4, 3.6), layout="constrained")
axes = figure.subplots()
for source, label in [("random", "random draws"), ("sobol", "Sobol points with a bridge")]:
    seconds, errors = ([float(row[column]) for row in rows if row[0] == source] for column in (1, 2))
    axes.loglog(seconds, errors, "o-", label=label)
axes.set(xlabel="seconds", ylabel="standard error / price", title="An Asian call of 64 steps")
axes.grid(alpha=0.3)
axes.legend()
figure.savefig(sys.stdout, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
