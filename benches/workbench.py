"""Measures how quickly the workbench answers, what it sends, and how it ends. Needs pyte."""

import argparse
import os
import pty
import random
import re
import select
import signal
import statistics
import tempfile
import termios
import time
from itertools import pairwise
from pathlib import Path

import pyte

from cliffs import KINDS
from product import BINARY, generate_potts, print_header, print_row, rehearsed


class Terminal:
    """The real binary on a pseudo-terminal."""

    def __init__(self, binary: Path, instance: Path, size: tuple[int, int] = (80, 24)) -> None:
        self.screen = pyte.Screen(*size)
        self.stream = pyte.ByteStream(self.screen)
        self.pid, self.line = pty.fork()
        if self.pid == 0:
            termios.tcsetwinsize(0, (size[1], size[0]))
            variables = {"TERM": "xterm-256color", "HOME": str(instance.parent)}
            os.execve(binary, (binary, instance), variables)

    def text(self) -> str:
        return "\n".join(self.screen.display).replace(",", "")

    def press(self, keys: str, pattern: str) -> float:
        """The seconds until the bytes arrive that make the screen show `pattern`."""
        start = time.perf_counter()
        os.write(self.line, keys.encode())
        while select.select([self.line], [], [], 120)[0]:
            data = os.read(self.line, 1 << 16)
            arrived = time.perf_counter()
            self.stream.feed(data)
            if re.search(pattern, self.text()):
                return arrived - start
        raise SystemExit(f"the screen never showed {pattern}:\n{self.text()}")

    def step(self) -> int:
        return int(re.findall(r"step (\d+)", self.text())[0])

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s+(\d+)", status)[0]) / 1024

    def drain(self, seconds: float, rate: float = 1e9) -> int:
        """Reads at `rate` bytes a second for this long, or until the program has ended."""
        start, total = time.perf_counter(), 0
        while (left := start + seconds - time.perf_counter()) > 0:
            if select.select([self.line], [], [], left)[0]:
                try:
                    count = len(os.read(self.line, int(min(rate / 100, 1 << 16))))
                except OSError:
                    break
                total += count
                time.sleep(count / rate)
        return total

    def ticks(self) -> int:
        """The processor time so far, in hundredths of a second."""
        fields = Path(f"/proc/{self.pid}/stat").read_text().split()
        return int(fields[13]) + int(fields[14])

    def leave(self, keys: bytes = b"q", rate: float = 1e9) -> float:
        """The seconds until the program has ended and all that it wrote has been read."""
        start = time.perf_counter()
        os.write(self.line, keys)
        self.drain(60, rate)
        os.waitpid(self.pid, 0)
        return time.perf_counter() - start

    def go_back(self, times: int) -> list[float]:
        return [self.press("b", rf"step {self.step() - 1}\b.*paused") for _ in range(times)]


def report(what: str, seconds: list[float]) -> None:
    print_row(what, *(f"{1000 * pick(seconds):.0f} ms" for pick in (statistics.median, max)))


def traffic(binary: Path, instance: Path, size: tuple[int, int]) -> None:
    terminal = Terminal(binary, instance, size)
    terminal.drain(1)
    print_header(f"500 jobs at {size[0]}×{size[1]}", "measured")
    ticks = terminal.ticks()
    print_row(
        "idle for 5 s",
        f"{terminal.drain(rehearsed(5, 0))} bytes, {10 * (terminal.ticks() - ticks)} ms of CPU",
    )
    steps = []
    for key in b"\x1b" + b"n" * rehearsed(30, 2):
        os.write(terminal.line, bytes([key]))
        steps.append(terminal.drain(0.1))
    print_row("a step", f"median {statistics.median(steps)} bytes, most {max(steps[1:])}")
    os.write(terminal.line, b":speed 100\rp")
    terminal.drain(0.5)
    print_row("play", f"{terminal.drain(rehearsed(4, 0)) / 4000:.1f} KB/s")
    os.write(terminal.line, b"5")
    terminal.drain(rehearsed(10, 0), 10_000)
    print_row("`q` after 10 s of play at 10 KB/s", f"{terminal.leave(rate=10_000):.2f} s")


def held_key(binary: Path, folder: Path) -> None:
    """`n` at 30 repeats a second, with the steps that the screen shows and when it shows them."""
    jobs = rehearsed(100_000, 100)
    instance = folder / "held.csv"
    instance.write_text("\n".join(KINDS["arcs.csv"](jobs, random.Random(1))) + "\n")
    terminal = Terminal(binary, instance)
    terminal.press("", r"step 0\b")
    start = time.perf_counter()
    shown = {0: start}
    presses = rehearsed(90, 5)
    for beat in range(1, presses + rehearsed(300, 15)):
        os.write(terminal.line, b"n" if beat <= presses else b"")
        while (left := start + beat / 30 - time.perf_counter()) > 0:
            if select.select([terminal.line], [], [], left)[0]:
                terminal.stream.feed(os.read(terminal.line, 1 << 16))
                shown.setdefault(terminal.step(), time.perf_counter())
    times = list(shown.values())
    print_header(f"`n` held for {presses} repeats on {jobs:,} jobs", "median", "worst")
    report("from one step on the screen to the next", [b - a for a, b in pairwise(times)])
    after = max(0.0, times[-1] - start - (presses - 1) / 30)
    print(f"\nIt stopped at step {max(shown)}, {1000 * after:.0f} ms after the last repeat.")
    terminal.leave()


def endings(binary: Path, instance: Path) -> None:
    """From the event until the process has autosaved and gone."""
    print_header("2,000 jobs", "idle", "in a search")
    for name, number in [
        ("terminal gone", 0),
        ("SIGTERM", signal.SIGTERM),
        ("SIGHUP", signal.SIGHUP),
    ]:
        cells = []
        for keys, pattern in [("n", r"step 1\b"), ("S", "round")]:
            terminal = Terminal(binary, instance)
            terminal.press("", r"step 0\b")
            terminal.press(keys, pattern)
            start = time.perf_counter()
            if number:
                os.kill(terminal.pid, number)
                terminal.drain(60)
            os.close(terminal.line)
            os.waitpid(terminal.pid, 0)
            cells.append(f"{1000 * (time.perf_counter() - start):.0f} ms")
        print_row(name, *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tightset", type=Path, default=BINARY)
    binary = parser.parse_args().tightset
    with tempfile.TemporaryDirectory() as folder:
        terminal = Terminal(binary, generate_potts(binary, Path(folder), 2000, 0.02, 1))
        print_header("2,000 jobs", "median", "worst")
        report("first screen", [terminal.press("", r"step 0\b")])
        terminal.press(":goto 10000000\r", r"step 10000000\b.*paused")
        report("one step back after ten million", terminal.go_back(20))
        views, pauses = [], []
        for _ in range(rehearsed(15, 1)):
            terminal.press("e", "running")
            views += [terminal.press("2", r"Job \d+ of"), terminal.press("1", "Ladder")]
            pauses.append(terminal.press("p", "paused"))
        report("changing the view while the ascent runs", views)
        report("pausing it", pauses)
        terminal.press("e", "finished")
        steps = terminal.step()
        report(f"one step back from its end, step {steps:,}", terminal.go_back(20))
        report(
            "going to its middle",
            [terminal.press(f":goto {steps // 2}\r", rf"step {steps // 2}\b.*paused")],
        )
        print(f"\nPeak memory: {terminal.peak_megabytes():.0f} MB")
        terminal.leave()
        for size in [(80, 24), (200, 60)]:
            traffic(binary, generate_potts(binary, Path(folder), 500, 0.02, 1), size)
        held_key(binary, Path(folder))
        endings(binary, generate_potts(binary, Path(folder), 2000, 0.005, 1))


if __name__ == "__main__":
    main()
