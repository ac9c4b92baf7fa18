"""Models for OR-Tools' CP-SAT. Each function returns its lower and its upper bound."""

import math
import threading
import time
from itertools import groupby
from typing import Any

from ortools.sat.python import cp_model

Arcs = list[tuple[int, int]]


def solve(model: Any, seconds: float, workers: int, cpu_time: bool = False) -> tuple[float, float]:
    """With `cpu_time`, the seconds are those of all workers together."""
    solver: Any = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    has_ended = threading.Event()

    def watch(until: float) -> None:
        while not has_ended.wait(0.005):
            if time.process_time() >= until:
                solver.stop_search()

    if cpu_time:
        threading.Thread(target=watch, args=[time.process_time() + seconds]).start()
    else:
        solver.parameters.max_time_in_seconds = seconds
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    has_ended.set()
    return round(solver.best_objective_bound), round(solver.objective_value) if found else math.inf


def one_machine(lengths: list[int], horizon: int) -> tuple[Any, list[Any]]:
    """A model with one interval for each job, none overlapping, and the jobs' ends."""
    model: Any = cp_model.CpModel()
    starts = [model.new_int_var(0, horizon - p, "") for p in lengths]
    jobs = list(zip(starts, lengths, strict=True))
    model.add_no_overlap(model.new_fixed_size_interval_var(start, p, "") for start, p in jobs)
    return model, [start + p for start, p in jobs]


def precedence(
    lengths: list[int], weights: list[int], arcs: Arcs, seconds: float, workers: int
) -> tuple[float, float]:
    model, ends = one_machine(lengths, sum(lengths))
    for before, after in arcs:
        model.add(ends[before] + lengths[after] <= ends[after])
    model.minimize(sum(w * end for w, end in zip(weights, ends, strict=True)))
    return solve(model, seconds, workers)


def tardiness(
    jobs: list[tuple[int, int, int, int]], arcs: Arcs, seconds: float, workers: int, cpu_time: bool
) -> tuple[float, float]:
    """A job is a length, a weight, a release date and a due date, which is 0 for completion time."""
    horizon = sum(job[0] for job in jobs) + max(job[2] for job in jobs)
    model, ends = one_machine([job[0] for job in jobs], horizon)
    costs = []
    for (length, weight, release, due), end in zip(jobs, ends, strict=True):
        model.add(end >= release + length)
        late = model.new_int_var(0, horizon, "")
        model.add_max_equality(late, [end - due, 0])
        costs.append(weight * late)
    for before, after in arcs:
        model.add(ends[before] + jobs[after][0] <= ends[after])
    model.minimize(sum(costs))
    return solve(model, seconds, workers, cpu_time)


def project(
    capacities: list[int], needs: list[list[list[int]]], arcs: Arcs, seconds: float, workers: int
) -> tuple[float, float]:
    """An interval for each stretch of constant demand. `needs` is by job, period and resource."""
    model: Any = cp_model.CpModel()
    horizon = sum(map(len, needs))
    starts = [model.new_int_var(0, horizon, "") for _ in needs]
    makespan = model.new_int_var(0, horizon, "")
    intervals, demands = [], []
    for start, profile in zip(starts, needs, strict=True):
        model.add(start + len(profile) <= makespan)
        offset = 0
        for amounts, periods in groupby(profile):
            length = len(list(periods))
            intervals.append(model.new_fixed_size_interval_var(start + offset, length, ""))
            demands.append(amounts)
            offset += length
    for a, b in arcs:
        model.add(starts[a] + len(needs[a]) <= starts[b])
    for k, capacity in enumerate(capacities):
        model.add_cumulative(intervals, [amounts[k] for amounts in demands], capacity)
    model.minimize(makespan)
    lower, upper = solve(model, seconds, workers)
    return lower, min(upper, horizon)


def delivery(jobs: list[list[int]], seconds: float, workers: int) -> tuple[float, float]:
    """The greatest C + q on one machine. A job is r, p and q."""
    model: Any = cp_model.CpModel()
    horizon = max(job[0] for job in jobs) + sum(job[1] for job in jobs)
    greatest = model.new_int_var(0, horizon + max(job[2] for job in jobs), "")
    intervals = []
    for release, length, tail in jobs:
        start = model.new_int_var(release, horizon - length, "")
        intervals.append(model.new_fixed_size_interval_var(start, length, ""))
        model.add(start + length + tail <= greatest)
    model.add_no_overlap(intervals)
    model.minimize(greatest)
    return solve(model, seconds, workers)


def machines(
    jobs: list[list[int]], count: int, seconds: float, workers: int
) -> tuple[float, float]:
    """Weighted tardiness on identical machines, as one resource. A job is p, w and d."""
    model: Any = cp_model.CpModel()
    horizon = sum(job[0] for job in jobs) // count + max(job[0] for job in jobs)
    intervals, costs = [], []
    for length, weight, due in jobs:
        start = model.new_int_var(0, horizon - length, "")
        tardiness = model.new_int_var(0, horizon, "")
        intervals.append(model.new_fixed_size_interval_var(start, length, ""))
        model.add(start + length - due <= tardiness)
        costs.append(weight * tardiness)
    model.add_cumulative(intervals, [1] * len(jobs), count)
    model.minimize(sum(costs))
    return solve(model, seconds, workers)
