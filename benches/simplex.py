"""Pan and Shi's (2006) experiment: simplex against the barrier, in both phases of the root node.

Phase I times our two engines, and HiGHS's four on the LP that tightset exports. Phase II times our
network simplex, and HiGHS's dual simplex on the same kind of LP. All are CPU seconds on one thread.
The exit status is 1 if a solver that ends in time misses the value of the LP.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from barrier import TOLERANCE, cases
from contest import Case
from phases import SOLVERS, phase_one, phase_two
from product import BINARY, Outcome, print_header, print_row, rehearsed, run

# The middle range of due dates, with the tardiness factors 0.4 and 0.6.
PICKS = [56, 61]
ENGINES = ("banded", "simplex")


def ours(binary: Path, case: Case, method: str, *flags: object) -> Outcome:
    return run(binary, "run", method, *case.arguments, "--threads", 1, "--time-limit", 3600, *flags)


def first_phase(binary: Path, chosen: list[Case], limit: float) -> bool:
    print_header("instance", *(f"`{engine}`" for engine in ENGINES), *SOLVERS)
    agree = True
    for case in chosen:
        results: list[tuple[float | None, float]] = []
        for engine in ENGINES:
            outcome = ours(binary, case, "time-indexed", "--engine", engine)
            results.append((outcome.result["lower"], outcome.cpu_seconds))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "time-indexed.lp"
            script = [str(word) for word in (binary, "script", case.arguments[0], "-")]
            script += map(str, case.arguments[1:])
            command = f"export {path} time-indexed".encode()
            subprocess.run(script, input=command, check=True, capture_output=True)
            results += [phase_one(path, solver, limit) for solver in SOLVERS]
        cells = [f"over {limit:g}" if value is None else f"{time:.2f}" for value, time in results]
        print_row(case.arguments[-1], *cells)
        values = [value for value, _ in results if value is not None]
        lp = case.published[0]
        agree &= all(abs(value - lp) <= TOLERANCE * max(lp, 1) for value in values)
    return agree


def second_phase(binary: Path, chosen: list[Case]) -> None:
    nodes = [f"nodes after `{engine}`" for engine in ENGINES]
    print_header("instance", "network simplex", "HiGHS, dual simplex", *nodes)
    for case in chosen:
        lp = ours(binary, case, "time-indexed").result
        if lp["status"] == "optimal":
            print_row(case.arguments[-1], "proved in Phase I", "", "", "")
            continue
        first = lp["steps"]
        before, after = (
            min(ours(binary, case, "transport", "--steps", steps).cpu_seconds for _ in range(5))
            for steps in (first, first + len(case.data))
        )
        searches = [ours(binary, case, "transport", "--engine", name).result for name in ENGINES]
        trees = [result.get("figures", {}).get("nodes", 0) for result in searches]
        print_row(
            case.arguments[-1], f"{after - before:.3f}", f"{phase_two(case.data):.2f}", *trees
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="holds orlib/ and its values")
    parser.add_argument("--tightset", type=Path, default=BINARY)
    parser.add_argument("--limit", type=float, default=30, help="seconds for each run of HiGHS")
    picks_help = "instances of wt40, out of 1, 6, 11, … 121"
    parser.add_argument("--picks", type=int, nargs="+", default=PICKS, help=picks_help)
    arguments = parser.parse_args()
    binary = arguments.tightset.resolve()
    picks = rehearsed(arguments.picks, [1])
    chosen = [case for case in cases(arguments.data, 40) if case.arguments[-1] in picks]
    if len(chosen) < len(set(picks)):
        parser.error(f"--picks takes {picks_help}")
    agree = first_phase(binary, chosen, rehearsed(arguments.limit, 0.5))
    second_phase(binary, chosen)
    return int(not agree)


if __name__ == "__main__":
    sys.exit(main())
