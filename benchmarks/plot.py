"""Draw the time and the memory of each comparison, one above the other."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from processes import Cost


@dataclass
class Series:
    title: str
    #: What grows from point to point.
    measure: str
    #: For each program, its cost at each size that it finished.
    costs: dict[str, dict[int, Cost]] = field(default_factory=dict)


_COLOURS: Mapping[str, str] = {"clarkpy": "#0072b2", "spaCy": "#d55e00", "NLTK": "#009e73", "lxml": "#777777"}


def draw(comparisons: Sequence[Series], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter

    figure = Figure(figsize=(2.7 * len(comparisons), 5.4), layout="constrained")
    columns = figure.subplots(2, len(comparisons), sharex="col", sharey="row", squeeze=False).T
    for series, (time, memory) in zip(comparisons, columns, strict=True):
        for (program, costs), marker in zip(series.costs.items(), "os^D", strict=False):
            style = {"label": program, "color": _COLOURS[program], "marker": marker, "markersize": 4}
            time.loglog(list(costs), [cost.seconds for cost in costs.values()], **style)
            memory.loglog(list(costs), [cost.megabytes for cost in costs.values()], **style)
        time.set_title(series.title, fontsize=10)
        time.legend(frameon=False, fontsize=8)
        memory.set_xlabel(series.measure)
        for axes in (time, memory):
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
            axes.yaxis.set_major_formatter("{x:g}")
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_minor_formatter(NullFormatter())
            axes.grid(alpha=0.25)
            axes.spines[["top", "right"]].set_visible(False)
    columns[0][0].set_ylabel("CPU seconds")
    columns[0][1].set_ylabel("Peak memory, MB")
    figure.savefig(path, dpi=100)
