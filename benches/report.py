"""`report` on a million rows beside pandas, and what a triage of tiny instances adds to their solving.

python3 benches/report.py [--repeats N]
"""

import argparse
import csv
import io
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from product import BINARY, REHEARSAL, Usage, launch, print_header, print_row, rehearsed

MOST_OVERHEAD = 1.2
METHODS = ["--method", "solve", "--method", "ascent", "--method", "sidney --finest"]
KEYS = ["jobs", "method", "runs", "solved", "mean_gap", "max_gap", "mean_seconds"]


def with_pandas(path: str) -> None:
    """Prints the groups of `report --by jobs --json`."""
    import numpy
    import pandas  # type: ignore[import-untyped, unused-ignore]

    rows = pandas.read_csv(path) if path.endswith(".csv") else pandas.read_json(path, lines=True)
    rows["solved"] = rows["status"] == "optimal"
    rows["log"] = numpy.log1p(rows["seconds"])
    groups = rows.groupby(["jobs", "method"]).agg(
        runs=("solved", "size"),
        solved=("solved", "sum"),
        mean_gap=("gap", "mean"),
        max_gap=("gap", "max"),
        mean_seconds=("log", "mean"),
    )
    groups["mean_seconds"] = numpy.expm1(groups["mean_seconds"])
    print(groups.reset_index().to_json(orient="records", lines=True, double_precision=15).strip())


def lines(text: bytes) -> list[dict[str, Any]]:
    return [json.loads(line) for line in text.splitlines()]


def agree(ours: bytes, theirs: bytes) -> bool:
    a, b = (sorted([group[key] for key in KEYS] for group in lines(t)) for t in (ours, theirs))
    pairs = [pair for x, y in zip(a, b, strict=True) for pair in zip(x, y, strict=True)]
    return all(x == y or not isinstance(x, str) and abs(x - y) < 1e-9 for x, y in pairs)


def write_copies(path: Path, text: str, rows: int) -> None:
    """Repeats the rows of a real triage, each time under other files' names."""
    body = text.splitlines(keepends=True)
    with path.open("w") as file:
        if path.suffix == ".csv":
            file.write(body.pop(0))
        for copy in range(-(-rows // len(body))):
            file.write("".join(body[: rows - copy * len(body)]).replace("/grid/", f"/{copy}/"))


def best_of(repeats: int, *command: object) -> tuple[bytes, Usage]:
    return min((launch(*command) for _ in range(repeats)), key=lambda outcome: outcome[1].seconds)


def reading(binary: Path, folder: Path, repeats: int) -> bool:
    grid = folder / "grid"
    launch(binary, "generate", "potts", "--jobs", "10,20,40", "--count", 10, "--output", grid)
    print_header("rows", "form", "MB", "`report`: s", "MiB", "pandas: s", "MiB", "ratio")
    rows, met = rehearsed(1_000_000, 1000), True
    for form in ("json", "csv"):
        path = folder / f"rows.{form}"
        write_copies(path, launch(binary, "triage", grid, *METHODS, f"--{form}")[0].decode(), rows)
        ours, own = best_of(repeats, binary, "report", path, "--by", "jobs", "--json")
        theirs, peer = best_of(repeats, sys.executable, __file__, "--pandas", path)
        if not agree(ours, theirs):
            raise SystemExit(f"report and pandas disagree on the {form}")
        sides = [f"{x.seconds:.1f} {x.megabytes:.0f}" for x in (own, peer)]
        size, ratio = path.stat().st_size // 10**6, own.seconds / peer.seconds
        print_row(rows, form.upper(), size, *" ".join(sides).split(), f"{ratio:.2f}")
        met &= ratio <= 1
        path.unlink()
    return met


def overhead(binary: Path, folder: Path, repeats: int) -> bool:
    """The whole process on one thread, over the sum of its rows' seconds."""
    print_header("1,000 instances", "solving: s", "triage: s", "ratio")
    met = True
    for kind, jobs in (("potts", 10), ("potts", 30), ("tardiness", 10), ("release", 10)):
        grid = folder / f"{kind}{jobs}"
        count = rehearsed(1000, 5)
        launch(binary, "generate", kind, "--jobs", jobs, "--count", count, "--output", grid)
        text, usage = best_of(repeats, binary, "triage", grid, "--threads", 1, "--csv")
        rows = list(csv.DictReader(io.StringIO(text.decode())))
        if sum(row["status"] == "optimal" for row in rows) < count and not REHEARSAL:
            raise SystemExit(f"not all of {grid.name} are solved")
        solving = sum(float(row["seconds"]) for row in rows)
        figures = (f"{solving:.3f}", f"{usage.seconds:.3f}", f"{usage.seconds / solving:.2f}")
        print_row(f"`{kind}`, {jobs} jobs", *figures)
        met &= usage.seconds <= MOST_OVERHEAD * solving
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tightset", type=Path, default=BINARY)
    parser.add_argument("--repeats", type=int, default=3, help="the best run of these counts")
    parser.add_argument("--only", choices=["reading", "overhead"])
    parser.add_argument("--pandas", metavar="ROWS", help="be the peer, on this file")
    arguments = parser.parse_args()
    if arguments.pandas:
        return with_pandas(arguments.pandas)
    parts = [part for part in (overhead, reading) if arguments.only in (None, part.__name__)]
    with tempfile.TemporaryDirectory() as folder:
        repeats = rehearsed(arguments.repeats, 1)
        met = [part(arguments.tightset, Path(folder), repeats) for part in parts]
    raise SystemExit(0 if all(met) or REHEARSAL else "a target is missed")


if __name__ == "__main__":
    main()
