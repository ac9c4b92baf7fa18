"""A Lagrangian bound for 1|prec|sum wC: price the arcs, and move the prices by subgradients.

tightset potts10 --solver 'python3 examples/subgradient.py'
"""

import json
import sys

jobs = json.load(sys.stdin)["jobs"]
p = {job["job"]: job["p"] for job in jobs}
w = {job["job"]: job["w"] for job in jobs}
before = {job["job"]: job.get("predecessors", []) for job in jobs}
multiplier = {(a, b): 0.0 for b in p for a in before[b]}


def ends(order: list[str]) -> dict[str, float]:
    clock, end = 0, {}
    for j in order:
        clock += p[j]
        end[j] = float(clock)
    return end


def repaired(order: list[str]) -> list[str]:
    """Takes the first job of the order that is free to run, again and again."""
    done: list[str] = []
    while len(done) < len(order):
        done.append(next(j for j in order if j not in done and all(a in done for a in before[j])))
    return done


upper = float("inf")
for step in range(int(sys.argv[1]) if len(sys.argv) > 1 else 60):
    mu = dict(w)
    for (a, b), value in multiplier.items():
        mu[a] += value
        mu[b] -= value
    order = sorted(p, key=lambda j: -mu[j] / p[j])
    end = ends(order)
    lower = sum(mu[j] * end[j] for j in p) + sum(v * p[b] for (a, b), v in multiplier.items())
    line = {"lower": lower, "multipliers": [[a, b, v] for (a, b), v in multiplier.items()]}
    if step % 10 == 0:
        sequence = repaired(order)
        cost = sum(w[j] * time for j, time in ends(sequence).items())
        line.update(upper=cost, sequence=sequence)
        upper = min(upper, cost)
    print(json.dumps(line))
    slope = {(a, b): end[a] + p[b] - end[b] for a, b in multiplier}
    norm = sum(g * g for arc, g in slope.items() if g > 0 or multiplier[arc] > 0)
    if norm == 0 or lower >= upper:
        break
    for arc, g in slope.items():
        multiplier[arc] = max(0.0, multiplier[arc] + (upper - lower) / norm / (1 + step / 10) * g)
