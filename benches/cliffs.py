"""Looks for cliffs: runs every method at two sizes, and times the longest wait for a step.

On a terminal, `tightset run` reports its progress after the first step that ends 0.2 s or more
after the last report. So the longest silence is the slowest step, where that is above 0.2 s. The
first silence includes reading the file and starting the method, and the last printing the result.

At the smaller size it also measures what `--save` adds, and the peak under `--memory-limit`.
"""

import argparse
import json
import os
import pty
import random
import re
import select
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from product import BINARY, launch, print_header, print_row, rehearsed

SLOW = 1.0
"""A wait of so many seconds is a cliff, if it has also grown faster than the size."""
GROWTH = 25
"""For ten times the jobs. Sorting and slower memory explain up to about this."""
PATIENCE = 30
"""A run that is so many seconds past its time limit is killed."""
MEGABYTES = 50

Recipe = Callable[[int, random.Random], Iterator[str]]


def random_arcs(jobs: int, rng: random.Random, reach: int) -> list[set[int]]:
    """Each job's predecessors, for 1.5 arcs a job that span at most `reach` jobs."""
    before: list[set[int]] = [set() for _ in range(jobs)]
    for _ in range(jobs * 3 // 2):
        first = rng.randrange(jobs)
        second = (first + rng.randint(1, min(reach, jobs - 1))) % jobs
        before[max(first, second)].add(min(first, second))
    return before


def one_machine(reach: int = 0, dates: str = "", lengths: Sequence[int] = range(1, 101)) -> Recipe:
    """`dates` has the letters of the columns r, d and q; a `reach` of 0 means no arcs."""

    def lines(jobs: int, rng: random.Random) -> Iterator[str]:
        before = random_arcs(jobs, rng, reach) if reach else [set()] * jobs
        yield ",".join(["job", "p", "w", *dates, "after"])
        for job in range(jobs):
            times = [rng.randrange(jobs * lengths[-1] * 2 // 5) for _ in dates]
            after = " ".join(f"j{other}" for other in sorted(before[job]))
            cells = [f"j{job}", rng.choice(lengths), rng.randint(1, 10), *times, after]
            yield ",".join(map(str, cells))

    return lines


def project(jobs: int, rng: random.Random) -> Iterator[str]:
    """In Patterson's format, with four resources."""
    before = random_arcs(jobs, rng, 50)
    yield f"{jobs} 4\n20 20 20 20"
    for job in reversed(range(jobs)):
        demands = [rng.randint(0, 10) for _ in range(4)]
        after = [jobs - other for other in sorted(before[job])]
        yield " ".join(map(str, [rng.randint(1, 10), *demands, len(after), *after]))


ANYWHERE = 10**9
KINDS: dict[str, Recipe] = {
    "arcs.csv": one_machine(ANYWHERE),
    "near-arcs.csv": one_machine(20),
    "milestones.csv": one_machine(ANYWHERE, lengths=[0] * 100 + list(range(1, 101))),
    "release.csv": one_machine(dates="r"),
    "delivery.csv": one_machine(dates="rq"),
    "due.csv": one_machine(dates="d"),
    "due-seconds.csv": one_machine(dates="d", lengths=range(1, 36_001)),
    "arcs-due.csv": one_machine(ANYWHERE, "d"),
    "project.rcp": project,
}


@dataclass
class Timing:
    wait: float
    after_step: int
    overrun: float
    """Seconds past the time limit."""
    is_cut_off: bool
    """Whether the limit ended the longest wait, which would have been longer still."""

    def __str__(self) -> str:
        return f"{self.wait:.2f} s after step {self.after_step:,}"


def time_run(binary: Path, method: str, instance: Path, limit: float) -> Timing | None:
    """None if the method declines the instance."""
    ours, theirs = pty.openpty()
    command = [str(binary), "run", method, str(instance), "--time-limit", str(limit), "--json"]
    variables = {**os.environ, "TERM": "xterm"}
    start = time.perf_counter()
    last = start
    step = 0
    longest = (0.0, 0)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs, env=variables) as run:
        os.close(theirs)
        text = b"?"
        while text:
            text = read(ours, start + limit + PATIENCE - time.perf_counter())
            steps = re.findall(rb"step (\d+)", text)
            if steps or not text:
                now = time.perf_counter()
                longest = max(longest, (now - last, step))
                last = now
                step = int(steps[-1]) if steps else step
        if last > start + limit + PATIENCE:
            run.kill()
    os.close(ours)
    if run.returncode == 2:
        return None
    if run.returncode > 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    overrun = max(0.0, last - start - limit)
    return Timing(*longest, overrun, is_cut_off=overrun > 0 and longest[1] == step)


def read(terminal: int, seconds: float) -> bytes:
    """Nothing once the program has ended, or the time is up."""
    try:
        is_ready = select.select([terminal], [], [], max(seconds, 0))[0]
        return os.read(terminal, 4096) if is_ready else b""
    except OSError:
        return b""


def remark(small: Timing, large: Timing, limit: float) -> str:
    words = []
    is_stuck = large.is_cut_off and large.wait > limit / 2
    if large.wait > SLOW and (large.wait > GROWTH * small.wait or is_stuck):
        words.append("cliff")
    if large.overrun > SLOW / 2:
        words.append(f"{large.overrun:.1f} s past the limit")
    return ", ".join(words)


def cost_of_saving(binary: Path, method: str, instance: Path, limit: float) -> str:
    """The processor time with `--save` over that without, for the same steps."""
    command = [binary, "run", method, instance, "--json"]
    text, plain = launch(*command, "--time-limit", limit)
    steps = ["--steps", json.loads(text)["steps"], "--time-limit", limit + PATIENCE]
    _, saving = launch(*command, *steps, "--save", os.devnull)
    return f"{saving.cpu_seconds / plain.cpu_seconds:.1f}×"


def peak(binary: Path, method: str, instance: Path, limit: float) -> str:
    limits = ["--time-limit", limit, "--memory-limit", f"{MEGABYTES}M"]
    text, usage = launch(binary, "run", method, instance, *limits, "--json", may_fail=True)
    return f"{usage.megabytes:.0f} MB" if text else "declines"


def measure(binary: Path, method: str, paths: list[Path], limit: float) -> list[object] | None:
    """The cells of a row, unless the method declines even the smaller instance."""
    small = time_run(binary, method, paths[0], limit)
    if small is None:
        return None
    large = time_run(binary, method, paths[1], limit)
    flags = [probe(binary, method, paths[0], limit / 4) for probe in (cost_of_saving, peak)]
    return [small, large or "declines", *flags, remark(small, large, limit) if large else ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tightset", type=Path, default=BINARY)
    parser.add_argument("--jobs", type=int, default=rehearsed(10_000, 5), help="the smaller size")
    parser.add_argument("--time-limit", type=float, default=rehearsed(10, 0.1))
    parser.add_argument("--only", default="", help="a pattern for `KIND METHOD`")
    options = parser.parse_args()
    listing = json.loads(subprocess.check_output([options.tightset, "methods", "--json"]))
    methods = list(dict.fromkeys(method["name"] for method in listing))
    sizes = [options.jobs, 10 * options.jobs]
    waits = (f"longest wait, {size:,} jobs" for size in sizes)
    print_header("instance", "method", *waits, "`--save`", f"peak at {MEGABYTES}M", "")
    with tempfile.TemporaryDirectory() as folder:
        for kind, recipe in KINDS.items():
            stem = Path(kind).stem
            wanted = rehearsed(methods, ["exact"])
            names = [name for name in wanted if re.search(options.only, f"{stem} {name}")]
            paths = [Path(folder, f"{size}-{kind}") for size in sizes]
            for size, path in zip(sizes if names else [], paths, strict=False):
                path.write_text("\n".join(recipe(size, random.Random(1))) + "\n")
            for name in names:
                if cells := measure(options.tightset, name, paths, options.time_limit):
                    print_row(stem, name, *cells)


if __name__ == "__main__":
    main()
