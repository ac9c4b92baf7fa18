"""Measures the CPU time of each view's keys on 10,000 jobs, and what a step sends. Needs pyte."""

import argparse
import os
import select
import statistics
import tempfile
from pathlib import Path

from product import BINARY, generate_potts, print_header, print_row, rehearsed, sample
from workbench import Terminal

SIZE = (160, 50)
QUIET = 0.2
"""An answer is over when nothing has come for so many seconds."""

# The keys that open each view, those that are tried in it, and those that leave it.
VIEWS = {
    "Overview": ("1", "yyyzZ", ""),
    "Jobs": ("2", "jjlhK", ""),
    "Blocks": ("3", "jtttzZ", ""),
    "parametric cut": ("3v", "lljkh", "v"),
    "Tight sets": ("4", "jltttzZ", ""),
    "Graph": ("5", "lljZZzz", ""),
    "graph of blocks": ("5G", "llZz", "G"),
    "Schedule": ("6", "jjzlZ", ""),
    "Log": ("8", "kkj", ""),
}


def cpu_seconds(terminal: Terminal) -> float:
    threads = Path(f"/proc/{terminal.pid}/task").glob("*/schedstat")
    return sum(int(path.read_text().split()[0]) for path in threads) / 1e9


def answer(terminal: Terminal, key: str) -> tuple[float, int]:
    """The CPU seconds that a key takes in all threads, and the bytes that it brings."""
    before = cpu_seconds(terminal)
    total = 0
    os.write(terminal.line, key.encode())
    while select.select([terminal.line], [], [], QUIET if total else 3 * QUIET)[0]:
        total += len(os.read(terminal.line, 1 << 16))
    return cpu_seconds(terminal) - before, total


def measure(binary: Path, instance: Path, method: str, steps: int) -> None:
    terminal = Terminal(binary, instance, SIZE)
    terminal.press("", r"step 0\b")
    terminal.press(f":method {method}\r:goto {steps}\r", rf"step {steps}\b.*paused")
    print_header(f"`{method}`", "slowest of its keys", "a step: median", "bytes")
    for name, (opening, keys, closing) in sample(VIEWS.items()):
        slowest = max(answer(terminal, key)[0] for key in opening + rehearsed(keys, "") + "f")
        moves = [answer(terminal, "n") for _ in range(rehearsed(7, 1))]
        seconds, sent = (statistics.median(column) for column in zip(*moves, strict=True))
        print_row(name, f"{1000 * slowest:.0f} ms", f"{1000 * seconds:.0f} ms", f"{sent:.0f}")
        for key in closing:
            answer(terminal, key)
    terminal.leave()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tightset", type=Path, default=BINARY)
    binary = parser.parse_args().tightset
    density = rehearsed(0.004, 0.04)
    with tempfile.TemporaryDirectory() as folder:
        instance = generate_potts(binary, Path(folder), rehearsed(10_000, 500), density, 1)
        measure(binary, instance, "ascent", rehearsed(100_000, 100))
        measure(binary, instance, "completion-lp", 20)


if __name__ == "__main__":
    main()
