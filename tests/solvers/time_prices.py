"""Prices on time for 1|r|sum wC, with a timetable from each relaxation."""

import json
import sys

jobs = json.load(sys.stdin)["jobs"]
p = {job["job"]: job["p"] for job in jobs}
w = {job["job"]: job["w"] for job in jobs}
r = {job["job"]: job.get("r", 0) for job in jobs}
horizon = max(r.values()) + sum(p.values())
prices = [0.0] * horizon

for step in range(6):
    lower = -sum(prices)
    start = {}
    for j, size in p.items():
        starts = range(r[j], horizon - size + 1)
        least, start[j] = min((w[j] * (s + size) + sum(prices[s : s + size]), s) for s in starts)
        lower += least
    clock, upper, schedule = 0, 0, []
    for j in sorted(p, key=lambda j: start[j]):
        clock = max(clock, r[j])
        schedule.append({"job": j, "start": clock})
        clock += p[j]
        upper += w[j] * clock
    print(json.dumps({"time_prices": prices, "lower": lower, "schedule": schedule, "upper": upper}))
    for t in range(horizon):
        load = sum(start[j] <= t < start[j] + p[j] for j in p)
        prices[t] = max(0.0, prices[t] + (load - 1) / (1 + step))
