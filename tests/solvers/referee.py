"""A second audit, by brute force, of the lines on standard input: `referee.py INSTANCE.json`.

It prints the step and the kind of the first claim that fails, or nothing. It knows one machine with
arcs and release dates, under completion time or tardiness, and shares no code with tightset.
"""

import itertools
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

instance = json.loads(Path(sys.argv[1]).read_text())
jobs = {job["job"]: job for job in instance["jobs"]}
p = {j: job["p"] for j, job in jobs.items()}
r = {j: job.get("r", 0) for j, job in jobs.items()}
arcs = [(a, j) for j, job in jobs.items() for a in job.get("predecessors", [])]
horizon = max(r.values()) + sum(p.values())
Order = Sequence[str]


def f(j: str, end: float) -> float:
    due = jobs[j]["d"] if instance["objective"] == "tardiness" else 0
    return float(jobs[j]["w"] * max(0, end - due))


def ends(order: Order) -> dict[str, float]:
    clock, end = 0.0, {}
    for j in order:
        clock = max(clock, r[j]) + p[j]
        end[j] = clock
    return end


def obeys(order: Order, pairs: Sequence[Sequence[str]]) -> bool:
    return all(order.index(a) < order.index(b) for a, b in pairs)


def above(a: float, b: float) -> bool:
    return a - b > 1e-6 * max(1, abs(a), abs(b))


orders = [order for order in itertools.permutations(jobs) if obeys(order, arcs)]
costs = {order: sum(f(j, end) for j, end in ends(order).items()) for order in orders}
optimum = min(costs.values())
optimal = [order for order in orders if costs[order] == optimum]
lowers: list[float] = []
uppers: list[float] = []
claimed: list[Sequence[str]] = []


def of_multipliers(values: list[tuple[str, str, float]]) -> float:
    def priced(end: dict[str, float]) -> float:
        penalty = sum(value * (end[a] + p[b] - end[b]) for a, b, value in values)
        return float(sum(f(j, end[j]) for j in jobs) + penalty)

    return min(priced(ends(order)) for order in itertools.permutations(jobs))


def of_prices(u: dict[str, float]) -> float:
    cheapest = [0.0]
    for t in range(1, horizon + 1):
        arrivals = (cheapest[t - p[j]] + f(j, t) - u[j] for j in jobs if p[j] <= t)
        cheapest.append(min(arrivals, default=float("inf")))
    return float(cheapest[horizon] + sum(u.values()))


def of_time_prices(prices: list[float]) -> float:
    def least(j: str) -> float:
        starts = range(r[j], horizon - p[j] + 1)
        return min(f(j, s + p[j]) + sum(prices[s : s + p[j]]) for s in starts)

    return sum(map(least, jobs)) - sum(prices)


def timetable_cost(slots: list[dict[str, Any]]) -> float | None:
    slots = sorted(slots, key=lambda slot: slot["start"])
    end = {slot["job"]: slot["start"] + p[slot["job"]] for slot in slots}
    overlaps = any(end[a["job"]] > b["start"] for a, b in itertools.pairwise(slots))
    is_early = any(slot["start"] < r[slot["job"]] for slot in slots)
    if overlaps or is_early or tuple(end) not in costs:
        return None
    return sum(f(j, end[j]) for j in jobs)


def unsupported(line: dict[str, Any]) -> str | None:
    multipliers = line.get("multipliers", [])
    if any(value < -1e-6 or (value > 0 and (a, b) not in arcs) for a, b, value in multipliers):
        return "multipliers"
    if any(r.values()) and any(price < -1e-6 for price in line.get("time_prices", [])):
        return "time_prices"
    if "lower" not in line or any(abs(line["lower"] - old) < 1e-9 for old in lowers):
        return None
    if "multipliers" in line and above(line["lower"], of_multipliers(line["multipliers"])):
        return "multipliers"
    if "prices" in line and above(line["lower"], of_prices(line["prices"])):
        return "prices"
    if "time_prices" in line and above(line["lower"], of_time_prices(line["time_prices"])):
        return "time_prices"
    return None


def fault(line: dict[str, Any]) -> str | None:
    if kind := unsupported(line):
        return kind
    cost = None
    if "sequence" in line or "schedule" in line:
        is_timed = "schedule" in line
        cost = timetable_cost(line["schedule"]) if is_timed else costs.get(tuple(line["sequence"]))
        if cost is None:
            return "schedule"
    claimed.extend(line.get("arcs", []))
    if not any(obeys(order, claimed) for order in optimal):
        return "arcs"
    pairs = itertools.combinations(line.get("blocks", []), 2)
    between = [(a, b) for early, late in pairs for a in early for b in late]
    if not any(obeys(order, between) for order in optimal):
        return "blocks"
    if "lower" in line:
        first = tuple(line.get("node", {}).get("first", []))
        inside = (costs[order] for order in orders if order[: len(first)] == first)
        if above(line["lower"], min(inside, default=float("inf"))):
            return "node" if "node" in line else "lower"
        lowers.append(line["lower"])
    if "upper" in line and line["upper"] not in uppers:
        uppers.append(line["upper"])
        if above(optimum, line["upper"]) or (cost is not None and abs(cost - line["upper"]) > 1e-6):
            return "upper"
    return "optimal" if line.get("optimal") and above(min(uppers), optimum) else None


for step, text in enumerate(sys.stdin, 1):
    if found := fault(json.loads(text)):
        print(step, found)
        break
