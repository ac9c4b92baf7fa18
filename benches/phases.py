"""The two phases of Pan and Shi's root node in HiGHS."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

Options = dict[str, object]
Floats = NDArray[np.float64]

SOLVERS: dict[str, Options] = {
    "HiGHS, barrier": {"solver": "ipm", "run_crossover": "off"},
    "with crossover": {"solver": "ipm", "run_crossover": "on"},
    "primal simplex": {"solver": "simplex", "simplex_strategy": 4},
    "dual simplex": {"solver": "simplex", "simplex_strategy": 1},
}
USED = 1e-3
"""A start with more flow than this fixes the extra costs of its periods."""


def highs(options: Options) -> Any:
    """On one thread, and without presolve, as in the paper."""
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for option in ({"output_flag": False, "threads": 1, "presolve": "off"} | options).items():
        solver.setOptionValue(*option)
    return solver


def timed(solver: Any) -> tuple[float | None, float]:
    """The optimal value, if it was reached, and the CPU seconds."""
    start = time.process_time()
    solver.run()
    seconds = time.process_time() - start
    is_optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue() if is_optimal else None, seconds


def phase_one(path: Path, name: str, limit: float) -> tuple[float | None, float]:
    solver = highs(SOLVERS[name])
    solver.readModel(str(path))
    deadline = time.process_time() + limit

    # The solver's own limit is on the wall clock, which other programs would use up.
    def watch(event: Any) -> None:
        event.interrupt(time.process_time() > deadline)

    solver.cbSimplexInterrupt.subscribe(watch)
    solver.cbIpmInterrupt.subscribe(watch)
    return timed(solver)


def starts(jobs: Sequence[tuple[int, int, int]]) -> list[tuple[Floats, Floats]]:
    """For each job of p, d and w, the flows and reduced costs of its starts, by the barrier."""
    horizon = sum(job[0] for job in jobs)
    solver = highs(SOLVERS["HiGHS, barrier"])
    sides = np.concatenate([np.ones(len(jobs)), [1], np.zeros(horizon - 1), [-1]])
    solver.addRows(len(sides), sides, sides, 0, [], [], [])
    for job, (p, d, w) in enumerate(jobs):
        times = np.arange(horizon - p + 1)
        count = len(times)
        rows = np.column_stack([np.full(count, job), len(jobs) + times, len(jobs) + times + p])
        ranges = np.zeros(count), np.full(count, np.inf)
        entries = rows.ravel(), np.tile([1.0, 1.0, -1.0], count)
        solver.addCols(
            count, w * np.maximum(times + p - d, 0), *ranges, rows.size, 3 * times, *entries
        )
    solver.run()
    solution = solver.getSolution()
    borders = np.cumsum([horizon - job[0] + 1 for job in jobs])[:-1]
    flows = np.split(np.array(solution.col_value), borders)
    return list(zip(flows, np.split(np.array(solution.col_dual), borders), strict=True))


def phase_two(jobs: Sequence[tuple[int, int, int]]) -> float:
    """The CPU seconds of dual simplex on each job's LP (9) to (11), in extra costs."""
    seconds = 0.0
    for (p, _, _), (flows, reduced) in zip(jobs, starts(jobs), strict=True):
        count = len(flows)
        window = np.ones(p)
        is_fixed = np.convolve(flows > USED, window) > 0
        gains = np.convolve(np.ones(count), window)
        solver = highs(SOLVERS["dual simplex"])
        bounds = np.zeros(len(gains)), np.where(is_fixed, 0, np.inf)
        solver.addCols(len(gains), -gains, *bounds, 0, [], [], [])
        periods = (np.arange(count)[:, None] + np.arange(p)).ravel()
        sides = np.full(count, -np.inf), np.maximum(reduced, 0)
        solver.addRows(
            count, *sides, len(periods), p * np.arange(count), periods, np.ones(len(periods))
        )
        value, taken = timed(solver)
        if value is None:
            raise SystemExit("HiGHS has not solved an LP of Phase II")
        seconds += taken
    return seconds
