"""Projects: makespans and bounds on public instances, beside CP-SAT's.

DATA has the folders psplib and labour, and beside each a CSV of the best known makespans. Every
schedule is checked here, on the files as this script reads them. --cp-sat needs the package ortools.
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean
from typing import Any

from contest import RIVALS, Answer, Case, Contest, optimum, python_peer
from product import BINARY, Outcome, print_header, print_row, rehearsed, run, sample, table

BASF = "Ins_10o_88j_A.dzn"


@dataclass
class Project:
    path: Path
    best: int
    capacities: list[int] = field(default_factory=list)
    needs: list[list[list[int]]] = field(default_factory=list)
    """By job, period and resource."""
    arcs: list[tuple[int, int]] = field(default_factory=list)
    """From 0."""

    def case(self) -> Case:
        return Case([self.path], (self.capacities, self.needs, self.arcs), (0, self.best))


def numbers(text: str) -> list[int]:
    return [int(word) for word in re.findall(r"\d+", text)]


def read_psplib(path: Path, best: int) -> Project:
    def rows(title: str) -> list[list[int]]:
        lines = path.read_text().split(title)[1].split("*")[0].splitlines()
        return [numbers(line) for line in lines if line.strip()[:1].isdigit()]

    arcs = [(row[0] - 1, job - 1) for row in rows("PRECEDENCE RELATIONS") for job in row[3:]]
    needs = [[row[3:]] * row[2] for row in rows("REQUESTS/DURATIONS")]
    return Project(path, best, rows("RESOURCEAVAILABILITIES")[0], needs, arcs)


def read_labour(path: Path, best: int, workers: int) -> Project:
    fields = {k: numbers(v) for k, v in re.findall(r"(\w+)\s*=([^;]*);", path.read_text())}
    project, periods = Project(path, best, [workers]), iter(fields["trab"])
    for count, length in zip(fields["njo"], fields["djo"], strict=True):
        first = len(project.needs)
        project.needs += [[[next(periods)] for _ in range(length)]] * count
        project.arcs += [(job, job + 1) for job in range(first, first + count - 1)]
    ends = [job - 1 for job in fields["prec"]]
    project.arcs += zip(ends[::2], ends[1::2], strict=True)
    return project


def checked(binary: Path, project: Project, *command: object) -> Outcome:
    """The outcome of a command, after its schedule and its lower bound have been checked."""
    capacities = ",".join(map(str, project.capacities))
    outcome = run(binary, *command, project.path, "--capacity", capacities)
    result = outcome.result
    starts = {int(piece["job"]) - 1: piece["start"] for piece in result["schedule"]}
    ends = [starts[job] + len(needs) for job, needs in enumerate(project.needs)]
    used: Counter[tuple[int, int]] = Counter()
    for job, needs in enumerate(project.needs):
        for period, amounts in enumerate(needs, starts[job]):
            used.update({(period, k): amount for k, amount in enumerate(amounts)})
    sound = (
        min(starts.values()) >= 0
        and all(ends[a] <= starts[b] for a, b in project.arcs)
        and all(amount <= project.capacities[k] for (_, k), amount in used.items())
        and result["upper"] == max(ends)
        and result["lower"] <= min(project.best, result["upper"])
    )
    if not sound:
        raise SystemExit(f"{project.path}: a wrong schedule or bound from {command}")
    return outcome


def load(data: Path, name: str) -> list[Project]:
    folder = "psplib" if name.startswith("j") else "labour"
    projects = []
    for row in table(data / f"{folder}.csv"):
        path, best = data / folder / row["file"], int(row["best_makespan"])
        if folder == "psplib" and path.name.startswith(name):
            projects.append(read_psplib(path, best))
        elif folder == "labour" and (path.name != BASF) == (name == "labour"):
            projects.append(read_labour(path, best, int(row["capacity"])))
    return sorted(projects, key=lambda project: (numbers(project.path.stem), project.capacities))


def contests(binary: Path, data: Path) -> Iterator[Contest]:
    for name, every, seconds, workers in [("j30", 1, 1, 2), ("j120", 2, 10, 8)]:
        limit = rehearsed(seconds, 0.2)
        projects = {project.path: project for project in load(data, name)[::every]}

        def ours(case: Case, projects: Any = projects, limit: float = limit) -> Answer:
            project = projects[case.arguments[0]]
            return optimum(checked(binary, project, "solve", "--time-limit", limit))

        cases = [project.case() for project in projects.values()]
        with python_peer(RIVALS / "cp_sat.py", "project", limit, workers) as theirs:
            yield Contest(f"projects, {name}, {seconds} s each", cases, ours, "CP-SAT", theirs)


def compare(options: argparse.Namespace, projects: list[Project], seconds: float) -> None:
    """A row for each project, and the mean distances from the best known makespans."""
    names = ["critical path", "lower", "upper"]
    names += ["CP-SAT lower", "CP-SAT upper"] if options.cp_sat else []
    print_header("instance", "capacity", "best known", *names, "seconds")
    rows = []
    with python_peer(RIVALS / "cp_sat.py", "project", seconds, options.cp_sat) as cp_sat:
        for project in sample(projects):
            result = checked(options.binary, project, "solve", "--time-limit", seconds).result
            row = [result["figures"]["critical_path"], result["lower"], result["upper"]]
            row += cp_sat(project.case()).bounds if options.cp_sat else ()
            capacities = " ".join(map(str, project.capacities))
            print_row(project.path.stem, capacities, project.best, *row, f"{result['seconds']:.2f}")
            rows.append(row)
    means = [
        mean(value / project.best - 1 for value, project in zip(column, projects, strict=False))
        for column in zip(*rows, strict=True)
    ]
    print_row(f"mean of {len(rows)}", "", "", *(f"{share:+.2%}" for share in means), "")
    proofs = [sum(row[k] == row[k + 1] for row in rows) for k in range(1, len(names), 2)]
    print_row("proved", "", "", "", *(cell for count in proofs for cell in ("", count)), "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("set", choices=["j30", "j120", "labour", "basf"])
    parser.add_argument("--binary", type=Path, default=BINARY)
    parser.add_argument("--seconds", type=float, help="default: 1 for j30, 10 for j120, else 60")
    parser.add_argument("--every", type=int, default=1, help="take only every N-th instance")
    parser.add_argument("--skip", type=int, default=0, help="leave out the first N instances")
    parser.add_argument("--cp-sat", type=int, metavar="WORKERS", help="run CP-SAT for as long")
    options = parser.parse_args()
    projects = load(options.data, options.set)
    seconds = options.seconds or {"j30": 1, "j120": 10}.get(options.set, 60)
    compare(options, projects[options.skip :: options.every], rehearsed(seconds, 0.2))


if __name__ == "__main__":
    main()
