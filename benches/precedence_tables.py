"""Regenerates Table 1 of Margot, Queyranne and Wang (2003) and Table 2 of van de Velde (1995).

The instances come from `tightset generate potts`. Each cell has our figure, then the published one.
"""

import argparse
import itertools
import math
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import mean

from product import BINARY, generate_potts, print_header, print_row, rehearsed, run, sample

Generator = Callable[[int, float], Path]

GROUPS = {
    "0.001": [0.001],
    "0.02–0.08": [0.02, 0.04, 0.06, 0.08],
    "0.1–0.3": [0.1, 0.15, 0.2, 0.3],
    "0.5": [0.5],
}
# For each group: mean and greatest gap, mean gapim, gapl and r_wp, mean and greatest mpc.
MARGOT = {
    100: [
        (0.00, 0.00, 0.00, 0.00, 100.00, 3.00, 3),
        (0.74, 2.27, 72.86, 31.38, 98.02, 29.00, 59),
        (2.16, 3.51, 47.97, 13.82, 94.82, 55.12, 79),
        (0.36, 0.63, 33.53, 35.86, 98.48, 22.50, 28),
    ],
    500: [
        (0.00, 0.00, 50.00, 50.00, 100.00, 3.50, 4),
        (1.48, 2.35, 50.77, 5.57, 97.87, 248.50, 408),
        (1.20, 2.46, 32.97, 8.64, 97.76, 323.00, 460),
        (0.09, 0.15, 41.23, 24.48, 99.64, 53.00, 76),
    ],
    1000: [
        (0.00, 0.00, 74.01, 43.24, 99.99, 6.50, 7),
        (1.31, 2.44, 41.12, 3.78, 98.28, 618.62, 881),
        (1.42, 3.48, 20.48, 5.51, 97.80, 579.12, 950),
        (0.03, 0.04, 46.26, 28.83, 99.86, 38.50, 55),
    ],
    1500: [
        (0.00, 0.00, 83.05, 64.73, 99.98, 13.00, 15),
        (1.00, 1.33, 40.20, 3.36, 98.72, 991.88, 1422),
        (0.77, 1.49, 20.50, 5.15, 98.74, 802.25, 1091),
        (0.02, 0.03, 44.27, 24.34, 99.88, 48.00, 57),
    ],
    2000: [
        (0.00, 0.00, 78.41, 45.86, 99.98, 13.50, 16),
        (0.93, 1.30, 36.73, 2.76, 98.84, 1027.12, 1381),
        (1.13, 1.92, 13.23, 3.03, 98.27, 1280.00, 1933),
        (0.01, 0.02, 49.21, 28.40, 99.93, 54.50, 63),
    ],
}
# For each density: UB/L and the number proved, by the tree-optimal rule and by dual decomposition.
VAN_DE_VELDE = {
    0.01: (1.00007, 42, 1.00007, 42),
    0.02: (1.00074, 15, 1.00069, 15),
    0.04: (1.00516, 8, 1.00248, 10),
    0.06: (1.01122, 2, 1.00584, 2),
    0.08: (1.01303, 1, 1.00934, 1),
    0.10: (1.01731, 2, 1.01211, 4),
    0.15: (1.01993, 0, 1.01765, 0),
    0.20: (1.02050, 0, 1.01614, 2),
    0.30: (1.02447, 0, 1.02075, 2),
    0.50: (1.02831, 2, 1.02616, 3),
    # The first row again, at the density for which it is probably a misprint.
    0.001: (1.00007, 42, 1.00007, 42),
}


def optimum(binary: Path, path: Path) -> int:
    result = run(binary, "solve", path).result
    if result["status"] != "optimal":
        raise SystemExit(f"{path.name} is not proved")
    return int(result["upper"])


def beside(ours: list[float], published: tuple[float, ...], decimals: list[int]) -> list[str]:
    return [f"{a:.{d}f} ({b:.{d}f})" for a, b, d in zip(ours, published, decimals, strict=True)]


def margot(binary: Path, generate: Generator) -> None:
    names = ["gap", "greatest gap", "gapim", "gapl", "r_wp", "mpc", "greatest mpc"]
    print_header("jobs", "density", *names, "`exact`: UB above the optimum")
    for jobs, published in sample(MARGOT.items(), 1):
        for (group, densities), theirs in zip(GROUPS.items(), published, strict=True):
            paths = [generate(jobs, density) for density in densities for _ in range(2)]
            rows = [run(binary, "run", "pieces", path).result["figures"] for path in paths]
            column = {name: [row[name] for row in rows] for name in rows[0]}
            ours = [mean(column["gap"]), max(column["gap"])]
            ours += [mean(column[name]) for name in ("gapim", "gapl", "r_wp", "mpc")]
            cells = beside([*ours, max(column["mpc"])], theirs, [2, 2, 0, 0, 2, 0, 0])
            excess = mean(ub / optimum(binary, p) - 1 for ub, p in zip(column["ub"], paths))
            print_row(jobs, group, *cells, f"{100 * excess:.2f}")


def van_de_velde(binary: Path, generate: Generator) -> None:
    names = ["tree-optimal: UB/L", "proved", "dual decomposition: UB/L", "proved"]
    print_header("density", *names, "`exact`: optimum/L")
    for density, theirs in sample(VAN_DE_VELDE.items()):
        rows = []
        each = range(rehearsed(5, 1))
        for path in [generate(jobs, density) for jobs in range(20, 101, 10) for _ in each]:
            dual = run(binary, "run", "dual-decomposition", path).result["figures"]
            tree = run(binary, "run", "tree-optimal", path).result["upper"]
            rows.append((dual["ascent_bound"], tree, dual["pasted_cost"], optimum(binary, path)))
        ratios = [mean(row[k] / row[0] for row in rows) for k in (1, 2, 3)]
        proved = [sum(math.ceil(row[0]) >= row[k] for row in rows) for k in (1, 2)]
        cells = beside([ratios[0], proved[0], ratios[1], proved[1]], theirs, [5, 0, 5, 0])
        print_row(density, *cells, f"{ratios[2]:.5f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tightset", type=Path, default=BINARY)
    binary, seeds = parser.parse_args().tightset, itertools.count(1)
    with tempfile.TemporaryDirectory() as folder:

        def generate(jobs: int, density: float) -> Path:
            return generate_potts(binary, Path(folder), jobs, density, next(seeds))

        margot(binary, generate)
        van_de_velde(binary, generate)


if __name__ == "__main__":
    main()
