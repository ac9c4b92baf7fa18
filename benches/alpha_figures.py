"""Figures 3 to 5 of Savelsbergh, Uma and Wein (2005), drawn again on fresh instances.

The objective is weighted flow time. It writes one SVG and prints the figures' main numbers, which
are the same on every machine.
"""

import argparse
import itertools
import math
import random
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from product import BINARY, ROOT, print_header, print_row, rehearsed, run

DISTRIBUTIONS = ("uniform", "normal", "bimodal")
COLOURS = ("#0072b2", "#d55e00", "#009e73")
WIDTH, HEIGHT, MARGIN = 760, 280, 60


@dataclass
class Figure:
    title: str
    x_name: str
    labels: Sequence[str]
    """One for each point of a series, at equal distances."""
    series: dict[str, list[float]]


@dataclass
class Instances:
    binary: Path
    folder: Path

    def generated(self, flags: str, seed: int) -> Path:
        path = self.folder / "generated.csv"
        recipe = f"generate release --seed {seed} --family {flags}".split()
        path.write_bytes(subprocess.check_output([self.binary, *recipe]))
        return path

    def two_sizes(self, longest: int, seed: int) -> Path:
        """100 jobs, of which about a tenth are long, released evenly over 0 to 500."""
        draw = random.Random(seed).random
        rows = [
            f"{job},{longest if draw() < 0.1 else 1},{1 + int(10 * draw())},{int(501 * draw())}"
            for job in range(1, 101)
        ]
        path = self.folder / "two-sizes.csv"
        path.write_text("\n".join(["job,p,w,r", *rows, ""]))
        return path

    def result(self, line: str, path: Path) -> dict[str, Any]:
        return run(self.binary, *line.split(), path, "--objective", "flow").result

    def ratios(self, lines: dict[str, str], path: Path) -> dict[str, float]:
        """Each method's cost over the y-LP's bound."""
        lower = self.result("run preemptive", path)["lower"]
        return {name: self.result(line, path)["upper"] / lower for name, line in lines.items()}


def histogram(instances: Instances) -> Figure:
    rules = {"completion": "completion", "fixed α": "fixed", "best α": "best"}
    lines = {name: f"run alpha --rule {rule}" for name, rule in rules.items()}
    kinds = itertools.product(DISTRIBUTIONS, DISTRIBUTIONS, range(rehearsed(10, 1)))
    rows = []
    for seed, (lengths, weights, _) in enumerate(kinds):
        flags = f"synthetic --jobs 50 --arrivals 2 --lengths {lengths} --weights {weights}"
        rows.append(instances.ratios(lines, instances.generated(flags, seed)))
    print_header("rule", "mean", "maximum")
    series = {}
    bins = range(int(20 * (max(max(row.values()) for row in rows) - 1)) + 1)
    for name in lines:
        ratios = [row[name] for row in rows]
        print_row(name, f"{mean(ratios):.3f}", f"{max(ratios):.3f}")
        series[name] = [float(sum(int(20 * (r - 1)) == bin for r in ratios)) for bin in bins]
    labels = [f"{1 + bin / 20:.2f}" for bin in bins]
    return Figure("Figure 3: how many instances have each ratio", "cost / LP, from", labels, series)


def successive_lps(instances: Instances) -> Figure:
    """Of ten instances, it draws that on which one more iteration does the most harm."""
    figures, setbacks = [], []
    for seed in range(rehearsed(10, 2)):
        path = instances.generated("optimal --jobs 30", seed)
        optimum = instances.result("solve", path)["upper"]
        last = instances.result("run time-indexed", path)["steps"]
        results = [
            instances.result(f"run alpha --iterations {count}", path)
            for count in range(1, last + 1)
        ]
        costs = [result["upper"] / optimum for result in results]
        setbacks.append(max((b - a for a, b in itertools.pairwise(costs)), default=0))
        series = {"best α": costs, "optimum": [1.0] * last}
        title = "Figure 4: best α on successive iterates, over the optimum"
        labels = [str(count) for count in range(1, last + 1)]
        figures.append(Figure(title, "barrier iteration", labels, series))
    worse = sum(setback > 0 for setback in setbacks)
    print(f"\nA later iterate gives a worse schedule on {worse} of {len(setbacks)}.")
    return figures[setbacks.index(max(setbacks))]


def long_jobs(instances: Instances) -> Figure:
    lines = {"best α": "run alpha", "5-best α": "run alpha --rule k-best", "SWPT": "run swpt"}
    sizes = rehearsed((1, 2, 5, 10, 20, 50, 100, 200, 500, 1000), (1, 100))
    series: dict[str, list[float]] = {name: [] for name in lines}
    print_header("longest job", *lines)
    for longest in sizes:
        seeds = range(rehearsed(10, 1))
        rows = [instances.ratios(lines, instances.two_sizes(longest, seed)) for seed in seeds]
        for name, values in series.items():
            values.append(mean(row[name] for row in rows))
        print_row(longest, *(f"{values[-1]:.3f}" for values in series.values()))
    labels = [str(longest) for longest in sizes]
    return Figure("Figure 5: mean cost / LP", "length of the long jobs", labels, series)


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def drawn(figure: Figure, top: int) -> list[str]:
    values = [value for series in figure.series.values() for value in series]
    rough = (max(values) - min(values)) / 5 or 1
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    low, high = math.floor(min(values) / step), math.floor(max(values) / step) + 1
    left, right, bottom = MARGIN, WIDTH - 2 * MARGIN, top + HEIGHT - MARGIN

    def x(place: int) -> float:
        return left + (right - left) * place / max(len(figure.labels) - 1, 1)

    def y(value: float) -> float:
        return float(bottom - (bottom - top - 40) * (value / step - low) / (high - low))

    parts = [text(left, top + 24, figure.title, "start")]
    parts.append(text((left + right) / 2, bottom + 38, figure.x_name))
    for tick in (step * count for count in range(low, high + 1)):
        parts.append(f'<path d="M{left} {y(tick):.0f}H{right}" stroke="#ddd"/>')
        parts.append(text(left - 10, y(tick) + 4, f"{tick:g}", "end"))
    every = 1 + len(figure.labels) // 14
    for place, label in list(enumerate(figure.labels))[::every]:
        parts.append(text(x(place), bottom + 18, label))
    for row, ((name, series), colour) in enumerate(zip(figure.series.items(), COLOURS)):
        points = " ".join(f"{x(place):.0f},{y(value):.0f}" for place, value in enumerate(series))
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>'
        )
        parts.append(text(right + 16, top + 54 + 18 * row, name, "start", colour))
    return parts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tightset", type=Path, default=BINARY)
    parser.add_argument("--output", type=Path, default=ROOT / "target" / "alpha-figures.svg")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        instances = Instances(arguments.tightset.resolve(), Path(folder))
        figures = [make(instances) for make in (histogram, successive_lps, long_jobs)]
    size = f'width="{WIDTH}" height="{HEIGHT * len(figures)}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    ]
    parts.append(f'<rect {size} fill="white"/>')
    for place, figure in enumerate(figures):
        parts += drawn(figure, HEIGHT * place)
    arguments.output.write_text("\n".join([*parts, "</svg>\n"]), encoding="utf-8")


if __name__ == "__main__":
    main()
