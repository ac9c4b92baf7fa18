"""Measures `tightset solve` on min-sum instances far beyond the papers' sizes, and checks its bounds.

gaps: the gap after 0.1, 1 and 10 seconds on 19 kinds of instance, beside CP-SAT's.
growth: the time to a gap of 2%, for ten times the jobs.
due: Biskup and Feldmann's common due date instances of 200 to 1,000 jobs.
tanaka: weighted tardiness with 150 to 300 jobs, against the published optima.
"""

import argparse
import json
import math
import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from contest import RIVALS, Bounds, Case, python_peer
from product import (
    BINARY,
    Outcome,
    launch,
    print_header,
    print_row,
    rehearsed,
    run,
    sample,
    table,
)

TARDINESS = "tardiness --range 0.6 --jobs"
RELEASE = "release --longest 100 --jobs"
KINDS = {
    "ΣwT, 20 jobs, lengths to 10⁹": f"{TARDINESS} 20 --longest 1000000000",
    "ΣwT, 50 jobs, lengths to 10⁵": f"{TARDINESS} 50 --longest 100000",
    "ΣwT, 100 jobs, lengths to 10⁵": f"{TARDINESS} 100 --longest 100000",
    "ΣwT, 1,000 jobs": f"{TARDINESS} 1000",
    "ΣwT, 10,000 jobs": f"{TARDINESS} 10000",
    "ΣwT, 100,000 jobs": f"{TARDINESS} 100000",
    "ΣwT, arcs, 50 jobs": f"{TARDINESS} 50 --density 0.06",
    "ΣwT, arcs, 100 jobs": f"{TARDINESS} 100 --density 0.05",
    "ΣwT, arcs, 500 jobs": f"{TARDINESS} 500 --density 0.01",
    "ΣwT, release dates, 20 jobs, lengths to 10⁶": "windows --jobs 20 --longest 1000000",
    "ΣwT, release dates, 1,000 jobs": "windows --jobs 1000",
    "ΣwC, release dates, 100 jobs, lengths to 10⁵": "release --jobs 100 --longest 100000",
    "ΣwC, release dates, 5,000 jobs": f"{RELEASE} 5000",
    "ΣwC, release dates, arcs, 100 jobs": f"{RELEASE} 100 --density 0.05",
    "ΣwC, release dates, arcs, 500 jobs": f"{RELEASE} 500 --density 0.01",
    "ΣwT, arcs, 10,000 jobs": f"{TARDINESS} 10000 --density 0.0003",
    "ΣwT, a load of 0.7, 10,000 jobs": "windows --jobs 10000 --spread 1.4 --slack 0.0005",
    "ΣwT, a load of 1, 10,000 jobs": "windows --jobs 10000 --spread 1 --slack 0.0005",
    "earliness and tardiness, 10,000 jobs": f"{TARDINESS} 10000 --earliness 10",
}
LIMITS = rehearsed([0.1, 1.0, 10.0], [0.1, 0.2, 0.3])
PEER_JOBS = 10_000
"""CP-SAT is not run on more jobs than this."""
Job = tuple[int, int, int, int]
"""A length, a weight, a release date and a due date."""


def generate(binary: Path, folder: Path, recipe: str, seed: int) -> Path:
    path = folder / "instance.csv"
    path.write_bytes(launch(binary, "generate", *recipe.split(), "--seed", seed)[0])
    return path


def solve_for_cpu_time(binary: Path, seconds: float, *arguments: object) -> Outcome:
    """Runs on one thread, and interrupts it once it has had its CPU time, which counts as its time."""
    words = [binary, "solve", *arguments, "--threads", 1, "--time-limit", 3600, "--json"]
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(list(map(str, words)), stdout=output)
        folder = Path("/proc") / str(process.pid)
        peak = 0
        is_interrupted = False
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            peak = max(
                [peak, *map(int, re.findall(r"HWM:\s+(\d+)", (folder / "status").read_text()))]
            )
            ticks = (folder / "stat").read_text().rpartition(")")[2].split()[11:13]
            if sum(map(int, ticks)) >= seconds * os.sysconf("SC_CLK_TCK") and not is_interrupted:
                os.kill(process.pid, signal.SIGINT)
                is_interrupted = True
            time.sleep(0.005)
        if ended[1] != 0 and not is_interrupted:
            raise SystemExit(f"failed: {' '.join(map(str, words))}")
        output.seek(0)
        # A run that is interrupted while it reads its file prints nothing.
        result = json.loads(output.read() or "{}")
    used = ended[2].ru_utime + ended[2].ru_stime
    return Outcome(used, used, peak / 1024, result)


def solve(options: argparse.Namespace, seconds: float, *arguments: object) -> Outcome:
    if options.cpu_time:
        return solve_for_cpu_time(options.binary, seconds, *arguments)
    return run(options.binary, "solve", *arguments, "--time-limit", seconds)


def bounds(outcome: Outcome) -> Bounds:
    return outcome.result.get("lower") or 0, outcome.result.get("upper", math.inf)


def gap(found: Bounds) -> float:
    lower, upper = found
    return 0.0 if lower >= upper else upper / lower - 1 if lower > 0 else math.inf


def gap_text(value: float) -> str:
    if value >= 9.99:
        return "no bound" if value == math.inf else "over 999%"
    return f"{100 * value:.3g}%" if value > 0 else "proved"


def agree(name: object, found: list[Bounds]) -> None:
    if max(lower for lower, _ in found) > min(upper for _, upper in found):
        raise SystemExit(f"the answers disagree on {name}: {found}")


def peer_data(path: Path) -> tuple[list[Job], list[tuple[int, int]]]:
    rows = table(path)
    places = {row["job"]: place for place, row in enumerate(rows)}
    jobs = [
        (int(row["p"]), int(row["w"]), int(row.get("r", 0)), int(row.get("d", 0))) for row in rows
    ]
    arcs = [
        (places[before], place)
        for place, row in enumerate(rows)
        for before in row.get("predecessors", "").split()
    ]
    return jobs, arcs


def peer_bounds(path: Path, seconds: float, cpu_time: bool) -> Bounds | None:
    data = peer_data(path)
    if len(data[0]) > PEER_JOBS:
        return None
    with python_peer(RIVALS / "cp_sat.py", "tardiness", seconds, 8, cpu_time) as side:
        return side(Case([], data)).bounds


def gaps(options: argparse.Namespace, folder: Path) -> None:
    """Each cell has the widest gap over the seeds."""
    times = [f"{limit:g} s" for limit in LIMITS]
    peer_times = [] if options.no_peer else times
    print_header("instance", *times, "peak MiB", *(f"CP-SAT, {own}" for own in peer_times))
    for name, recipe in sample(kind for kind in KINDS.items() if options.only in kind[0]):
        ours: list[list[float]] = []
        theirs: list[list[float]] = []
        peak = 0.0
        for seed in range(1, options.seeds + 1):
            path = generate(options.binary, folder, recipe, seed)
            outcomes = [solve(options, limit, path) for limit in LIMITS]
            peers = [
                peer_bounds(path, limit, options.cpu_time) for limit in LIMITS[: len(peer_times)]
            ]
            found = [own for own in peers if own]
            agree(f"{recipe} --seed {seed}", [*map(bounds, outcomes), *found])
            ours.append([gap(bounds(outcome)) for outcome in outcomes])
            theirs.append([gap(own) for own in found])
            peak = max(peak, outcomes[-1].megabytes)
        cells = [[gap_text(max(own)) for own in zip(*side, strict=True)] for side in (ours, theirs)]
        print_row(name, *cells[0], f"{peak:.0f}", *(cells[1] or ["not run"] * len(peer_times)))


def time_to_gap(binary: Path, path: Path, target: float) -> Outcome:
    """The run of the fewest steps that reach the target, which are found by bisection."""

    def after(steps: int) -> Outcome:
        return run(binary, "run", "exact", path, "--steps", steps)

    few = 0
    enough = 1
    while gap(bounds(best := after(enough))) > target:
        few = enough
        enough *= 2
    while enough - few > 1:
        middle = (few + enough) // 2
        if gap(bounds(outcome := after(middle))) > target:
            few = middle
        else:
            enough = middle
            best = outcome
    return best


def growth(options: argparse.Namespace, folder: Path) -> None:
    """Each row has the median over the seeds."""
    print_header("ΣwT, jobs", "seconds to 2%", "times the row above", "in CPU time")
    before: list[float] = []
    for jobs in rehearsed([1000, 10_000, 100_000], [30, 300]):
        outcomes = [
            time_to_gap(
                options.binary, generate(options.binary, folder, f"{TARDINESS} {jobs}", seed), 0.02
            )
            for seed in range(1, options.seeds + 1)
        ]
        times = [median(o.seconds for o in outcomes), median(o.cpu_seconds for o in outcomes)]
        ratios = [f"{new / old:.1f}" for new, old in zip(times, before, strict=False)]
        print_row(f"{jobs:,}", f"{times[0]:.2f}", *(ratios or ["", ""]))
        before = times


def common_due_file(jobs: int) -> str:
    """OR-Library's file of this size, made again by Biskup and Feldmann's (2001) generator."""

    def rows(state: int) -> Iterator[int]:
        for most in (20, 10, 15) * jobs:
            state = (state * 31_415_821 + 1) % 10**8
            yield state // 10**4 * most // 10**4 + 1

    lines = ["10"]
    for number in range(1, 11):
        values = list(rows(3_794_612 + jobs + number))
        lines.append(str(jobs))
        lines.extend(" ".join(map(str, values[at : at + 3])) for at in range(0, len(values), 3))
    return "\n".join(lines) + "\n"


def due(options: argparse.Namespace, folder: Path) -> None:
    orlib = options.data / "orlib"
    if common_due_file(100).split() != (orlib / "sch100.txt").read_text().split():
        raise SystemExit("the generator does not give OR-Library's sch100.txt")
    published = (orlib / "schbest.txt").read_text().replace("*", "")
    print_header("common due date", "cases", "proved", "widest gap", "below the published bound")
    for jobs in sample([200, 500, 1000], 1):
        path = folder / f"sch{jobs}.txt"
        path.write_text(common_due_file(jobs))
        lines = published.split(f"n={jobs} ")[1].splitlines()[1:]
        rows = [line.split() for line in lines if line.strip()][:10]
        cases = [
            (["--pick", pick, "--due-factor", factor], int(bound))
            for pick, row in enumerate(rows, 1)
            for factor, bound in zip((0.2, 0.4, 0.6, 0.8), row, strict=True)
        ]
        found = [
            (bounds(solve(options, LIMITS[-1], path, *flags)), bound)
            for flags, bound in sample(cases[:: options.every])
        ]
        for own, bound in found:
            agree(path.name, [own, (0, bound)])
        own_gaps = [gap(own) for own, _ in found]
        below = sum(own[1] < bound for own, bound in found)
        above = sum(own[1] > bound for own, bound in found)
        cells = own_gaps.count(0), gap_text(max(own_gaps)), f"{below}, and above it {above}"
        print_row(f"{jobs:,} jobs", len(found), *cells)


def tanaka(options: argparse.Namespace, _folder: Path) -> None:
    print_header("ΣwT", "cases", "proved", "mean seconds", "slowest", "peak MiB")
    rows = table(options.data / "tanaka.csv")
    for jobs in sample([150, 200, 250, 300], 1):
        outcomes = []
        for row in sample([r for r in rows if r["file"].startswith(f"wt{jobs}")][:: options.every]):
            path = options.data / "tanaka" / row["file"]
            outcomes.append(solve(options, LIMITS[-1], path, "--columns", "p,d,w"))
            agree(path.name, [bounds(outcomes[-1]), (int(row["lower"]), int(row["upper"]))])
        seconds = [outcome.seconds for outcome in outcomes]
        print_row(
            f"{jobs} jobs",
            len(outcomes),
            sum(outcome.result["status"] == "optimal" for outcome in outcomes),
            f"{sum(seconds) / len(seconds):.2f}",
            f"{max(seconds):.2f}",
            f"{max(outcome.megabytes for outcome in outcomes):.0f}",
        )


PARTS = {"gaps": gaps, "growth": growth, "due": due, "tanaka": tanaka}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("--binary", type=Path, default=BINARY)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=1, help="generated instances of each kind")
    parser.add_argument("--every", type=int, default=1, help="take every so many public instances")
    parser.add_argument("--only", default="", help="keep the kinds whose names contain this")
    parser.add_argument("--no-peer", action="store_true", help="leave out CP-SAT")
    busy = "for a busy machine: the limits count CPU time, and tightset has one thread"
    parser.add_argument("--cpu-time", action="store_true", help=busy)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for part in options.parts:
            PARTS[part](options, Path(folder))


if __name__ == "__main__":
    main()
