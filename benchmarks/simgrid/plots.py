"""Draws time and traffic from block-cyclic layouts: a panel for each cluster, a pair of bars for each case."""

from pathlib import Path
from typing import Callable, NamedTuple

import matplotlib
from contests import Contest
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from simulator import Case, Result


class Chart(NamedTuple):
    file: str
    title: str
    yardstick: str
    value: Callable[[Case, Result], float]


CHARTS = (
    Chart(
        "simulated-time.svg",
        "Simulated time, with planning",
        "the flops alone",
        lambda case, result: result.seconds / case.flops_seconds(),
    ),
    Chart(
        "simulated-traffic.svg",
        "Bytes into the busiest node",
        "D, what a node must touch",
        lambda _, result: result.node_bytes / result.node_touches_bytes,
    ),
)


def draw_cluster(axes: Axes, chart: Chart, contests: list[Contest]) -> None:
    ours = [chart.value(contest.case, contest.cosma) for contest in contests]
    theirs = [chart.value(contest.case, baseline) for contest in contests for baseline in contest.baselines.values()]
    for values, shift, label, colour in (
        (ours, -0.2, "COSMA", "#0b6fa4"),
        (theirs, 0.2, "best of A, B or C in place", "#d9973b"),
    ):
        bars = axes.barh([place + shift for place in range(len(values))], values, 0.4, label=label, color=colour)
        axes.bar_label(bars, fmt="%.2f", padding=2, fontsize=8)
    axes.axvline(1, color="black", linestyle="--", linewidth=1, zorder=0, label=chart.yardstick)
    axes.set_yticks(range(len(contests)), [f"{contest.shape}, {contest.case.ranks:,}" for contest in contests])
    axes.invert_yaxis()
    axes.margins(x=0.2)
    axes.set_title(contests[0].case.cluster.describe(), fontsize=9)
    axes.spines[["top", "right"]].set_visible(False)


def draw(contests: list[Contest], folder: Path) -> None:
    # Text stays text, and the same results give the same file.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "cosma", "font.size": 9})
    folder.mkdir(parents=True, exist_ok=True)
    clusters = list(dict.fromkeys(contest.case.cluster for contest in contests))
    for chart in CHARTS:
        figure = Figure(figsize=(10, 5))
        figure.set_layout_engine("constrained", rect=(0, 0.06, 1, 0.94))  # room for the legend
        figure.suptitle(f"{chart.title}, as a multiple of the dashed line, by shape and ranks (shorter is better)")
        for axes, cluster in zip(figure.subplots(1, len(clusters), squeeze=False).flat, clusters):
            draw_cluster(axes, chart, [contest for contest in contests if contest.case.cluster == cluster])
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="lower center", ncol=3, frameon=False)
        figure.savefig(folder / chart.file, metadata={"Date": None, "Creator": None})
        print(f"Drew {folder / chart.file}")
