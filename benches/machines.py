"""Lateness, identical machines, tardy jobs and deadlines, with CP-SAT beside `tightset solve`."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from contest import RIVALS, Answer, Case, Contest, hold, optimum, python_peer
from product import BINARY, launch, print_header, print_row, rehearsed, run, sample, table

PARTS = ["lateness", "parallel", "sample", "generated"]
GENERATED = {
    "weighted tardy jobs with release dates": ["windows", "--objective", "tardy-jobs"],
    "ΣwC with deadlines": ["deadlines"],
}


def solve(options: argparse.Namespace, case: Case, seconds: float) -> Answer:
    return optimum(run(options.binary, "solve", *case.arguments, "--time-limit", seconds))


def generate(options: argparse.Namespace, folder: Path, *arguments: object) -> Path:
    path = folder / f"{'-'.join(map(str, arguments))}.ron"
    launch(options.binary, "generate", *arguments, "--output", path)
    return path


def rpq(data: Path) -> list[Case]:
    cases = []
    for row in table(data / "rpq.csv"):
        path = data / "rpq" / row["file"]
        numbers = [int(word) for word in path.read_text().split()][1:]
        jobs = [numbers[at : at + 3] for at in range(0, len(numbers), 3)]
        best = int(row["upper"])
        cases.append(Case([path, "--columns", "r,p,q"], (jobs,), (best, best)))
    return cases


def random_tails(options: argparse.Namespace, folder: Path) -> list[Case]:
    cases = []
    for seed in sample(range(1, 4), 1):
        size = rehearsed(10_000, 50)
        path = generate(options, folder, "delivery", "--jobs", size, "--seed", seed)
        launch(options.binary, "convert", path, path.with_suffix(".csv"))
        jobs = [[int(job[field]) for field in "rpq"] for job in table(path.with_suffix(".csv"))]
        cases.append(Case([path], (jobs,)))
    return cases


def parallel(data: Path) -> dict[str, list[Case]]:
    """By the numbers of jobs and machines."""
    groups: dict[str, list[Case]] = {}
    for row in table(data / "parallel.csv"):
        path, machines = data / "parallel" / row["file"], int(row["machines"])
        jobs = [[int(job[field]) for field in "pwd"] for job in table(path)]
        published = int(row["lower"]), int(row["upper"])
        case = Case([path, "--machines", machines], (jobs, machines), published)
        groups.setdefault(f"{len(jobs)} jobs on {machines} machines", []).append(case)
    return groups


def contests(options: argparse.Namespace, folder: Path) -> Iterator[Contest]:
    limit = min(10.0, options.time_limit)
    peer = f"CP-SAT, {limit:g} s"

    def ours(case: Case) -> Answer:
        return solve(options, case, limit)

    if "lateness" in options.parts:
        with python_peer(RIVALS / "cp_sat.py", "delivery", limit, 2) as theirs:
            yield Contest("rpq", rpq(options.data), ours, peer, theirs)
            yield Contest("10,000 random jobs", random_tails(options, folder), ours, peer, theirs)
    if "sample" in options.parts:
        cases = [group[2] for group in parallel(options.data).values()]
        with python_peer(RIVALS / "cp_sat.py", "machines", limit, 8) as theirs:
            yield Contest("ΣwT on machines", cases, ours, peer, theirs)


def summarise(options: argparse.Namespace, task: str, cases: list[Case], limit: float) -> None:
    answers = [solve(options, case, limit) for case in cases]
    for case, answer in zip(cases, answers, strict=True):
        if answer.bounds[0] > case.published[1] or answer.bounds[1] < case.published[0]:
            raise SystemExit(f"the answers disagree on {case.arguments[0]}: {answer.bounds}")
    bounds = [answer.bounds for answer in answers]
    best = sum(own[1] <= case.published[1] for own, case in zip(bounds, cases, strict=True))
    gaps = [(upper - lower) / max(1, lower) for lower, upper in bounds]
    print_row(
        task,
        len(cases),
        gaps.count(0),
        best if cases[0].published[0] or cases[-1].published[0] else "",
        f"{mean(gaps):.3%}",
        f"{mean(answer.usage.seconds for answer in answers):.1f}",
        f"{max(answer.usage.megabytes for answer in answers):.0f}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("--binary", type=Path, default=BINARY)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--time-limit", type=float, default=rehearsed(60.0, 0.3))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if {"lateness", "sample"} & set(options.parts):
            hold(contests(options, folder))
        if {"parallel", "generated"} & set(options.parts):
            columns = "cases", "proved", "best known", "mean gap", "mean seconds", "peak MiB"
            print_header("instances", *columns)
        for task, cases in parallel(options.data).items() if "parallel" in options.parts else []:
            summarise(options, task, sample(cases, 1), options.time_limit)
        for task, kind in GENERATED.items() if "generated" in options.parts else []:
            seeds = sample(range(1, 11), 1)
            paths = [generate(options, folder, *kind, "--jobs", 100, "--seed", s) for s in seeds]
            cases = [Case([path], ()) for path in paths]
            summarise(options, task, cases, min(10.0, options.time_limit))


if __name__ == "__main__":
    main()
