"""What the audit costs beside a Python solver, and the worst cases that `worst` finds.

python3 benches/audit.py [--cases N] [fuzz] [steps] [memory] [worst]
"""

import argparse
import json
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from product import BINARY, REHEARSAL, ROOT, Usage, launch, print_header, print_row, rehearsed

MOST_OVERHEAD = 1.3
MOST_MEGABYTES = 500
SOLVERS = {"subgradient": "potts10", "dominance": "print-shop", "branch_and_bound": "potts10"}
NODES = """
import sys
for k in range(1, int(sys.argv[1]) + 1):
    node = f'"id": {k}, "parent": {k // 2}, "first": [3, 1, 2], "closed": "bound"'
    print(f'{{"say": "node {k} of a long search", "lower": {k / 1e4}, "node": {{{node}}}}}')
    print(f'{{"lower": {k / 1e4}, "multipliers": [[6, 10, 2], [1, 7, 0.0]]}}')
"""
# Method, example, side, jobs, what the papers know, and other flags.
GUARANTEES = [
    ("swpt", "lab", "upper", 3, "no bound", ""),
    ("completion-lp", "potts10", "lower", 6, "at most 2; their family has 1.385", "--extremes"),
    ("sidney", "potts10", "upper", 6, "at most 2", "--extremes"),
    ("alpha", "lab", "upper", 6, "at most 3", "--extremes --rule completion"),
    ("alpha", "lab", "upper", 6, "at most 2.414", "--extremes --rule fixed"),
    ("alpha", "lab", "upper", 6, "at most 1.7451", "--extremes --rule best"),
]


def tightset(*words: object) -> tuple[dict[str, Any], Usage]:
    text, usage = launch(BINARY, *words, "--json")
    return json.loads(text), usage


def example(name: str, *arguments: object) -> list[str]:
    return [sys.executable, str(ROOT / "examples" / f"{name}.py"), *map(str, arguments)]


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fuzz(folder: Path, cases: int) -> bool:
    """One thread against the same cases, run one after the other with their output thrown away."""
    print_header("solver", "cases", "bare, CPU s", "fuzz, CPU s", "ratio", "ratio by the clock")
    is_met = True
    for name, file in SOLVERS.items():
        kept = folder / name
        collector = shlex.join(["sh", "-c", f"cat >> {shlex.quote(str(kept))}; echo {{}}"])
        flags = ["--cases", cases, "--threads", 1]
        tightset("fuzz", file, "--solver", collector, *flags)
        inputs = [f"{text}\n}}".encode() for text in kept.read_text().split("\n}\n")[:-1]]
        start, before = time.perf_counter(), children_cpu()
        for text in inputs:
            subprocess.run(example(name), input=text, stdout=subprocess.DEVNULL, check=True)
        seconds, bare = time.perf_counter() - start, children_cpu() - before
        result, usage = tightset("fuzz", file, "--solver", shlex.join(example(name)), *flags)
        assert len(inputs) == result["cases"] == cases and result["unchecked"] == 0
        ratios = [usage.cpu_seconds / bare, usage.seconds / seconds]
        print_row(name, cases, *(f"{value:.2f}" for value in [bare, usage.cpu_seconds, *ratios]))
        is_met &= ratios[0] <= MOST_OVERHEAD
    return is_met


def steps(folder: Path) -> bool:
    instance, log, count = folder / "potts.json", folder / "log", rehearsed(10_000, 20)
    launch(BINARY, "generate", "potts", "--jobs", 500, "--density", 0.02, "--output", instance)
    # The repair of sequences is slow, and would flatter the audit.
    source = Path(example("subgradient")[1]).read_text().replace("step % 10 == 0", "step == 0")
    start = time.perf_counter()
    with instance.open() as given, log.open("w") as lines:
        command = [sys.executable, "-c", source, str(count)]
        subprocess.run(command, stdin=given, stdout=lines, check=True)
    making = time.perf_counter() - start
    result, usage = tightset("check", instance, "--log", log)
    assert (result["steps"], result["unchecked"]) == (count, 0)
    print_header("steps on 500 jobs", "MB of lines", "Python, s", "audit, s", "ratio")
    size, ratio = log.stat().st_size // 10**6, usage.seconds / making
    print_row(count, size, f"{making:.1f}", f"{usage.seconds:.1f}", f"{ratio:.2f}")
    return ratio < 1


def memory(folder: Path) -> bool:
    count, log = rehearsed(1_000_000, 1000), folder / "nodes"
    with log.open("w") as lines:
        subprocess.run([sys.executable, "-c", NODES, str(count // 2)], stdout=lines, check=True)
    commands = folder / "commands"
    commands.write_text("run\ngoto 1\nrun\n")
    print_header("command", "steps", "seconds", "MB")
    is_met = True
    for words in (["check", "potts10"], ["script", "potts10", str(commands)]):
        result, usage = tightset(*words, "--log", log)
        assert (result["steps"], result["finding"]) == (count, None)
        print_row(words[0], count, f"{usage.seconds:.1f}", f"{usage.megabytes:.0f}")
        is_met &= usage.megabytes <= MOST_MEGABYTES
    return is_met


def worst() -> bool:
    print_header("method", "of", "jobs", "ratio found", "in the papers")
    ratios = {}
    for method, file, side, jobs, guarantee, more in GUARANTEES:
        flags = ["--of", side, "--jobs", jobs, "--cases", rehearsed(100_000, 600), *more.split()]
        ratios[method] = tightset("worst", method, file, "--time-limit", 600, *flags)[0]["ratio"]
        print_row(f"{method} {more}".strip(), side, jobs, f"{ratios[method]:.3f}", guarantee)
    return bool(ratios["swpt"] >= 5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["fuzz", "steps", "memory", "worst"])
    parser.add_argument("--cases", type=int, default=rehearsed(1000, 5))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        parts: dict[str, Callable[[], bool]] = {
            "fuzz": lambda: fuzz(folder, arguments.cases),
            "steps": lambda: steps(folder),
            "memory": lambda: memory(folder),
            "worst": worst,
        }
        missed = [part for part in arguments.parts if not parts[part]()]
    if missed and not REHEARSAL:
        raise SystemExit(f"missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
