"""Branch-and-bound for 1|prec|sum wC. It fixes jobs from the front, and bounds by Smith's rule.

tightset potts10 --solver 'python3 examples/branch_and_bound.py'
"""

import itertools
import json
import sys

jobs = json.load(sys.stdin)["jobs"]
p = {job["job"]: job["p"] for job in jobs}
w = {job["job"]: job["w"] for job in jobs}
before = {job["job"]: job.get("predecessors", []) for job in jobs}
by_ratio = sorted(p, key=lambda j: -w[j] / p[j])
ids = itertools.count(1)
best = float("inf")


def cost(sequence: list[str]) -> float:
    ends = itertools.accumulate(p[j] for j in sequence)
    return float(sum(w[j] * end for j, end in zip(sequence, ends)))


def visit(first: list[str], parent: int | None) -> None:
    global best
    rest = [j for j in by_ratio if j not in first]
    lower = cost(first + rest)
    own = next(ids)
    node = {"id": own, "parent": parent, "first": first}
    if lower >= best:
        print(json.dumps({"node": node | {"closed": "bound"}, "lower": lower}))
    elif not rest:
        best = lower
        line = {"node": node | {"closed": "schedule"}, "upper": best, "sequence": first}
        print(json.dumps(line))
    else:
        print(json.dumps({"node": node, "lower": lower}))
        for j in rest:
            if all(a in first for a in before[j]):
                visit([*first, j], own)


visit([], None)
print(json.dumps({"say": "The search is complete.", "optimal": True}))
