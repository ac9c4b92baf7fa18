"""A dominance rule for 1||sum wT, after Emmons (1969): one step for each arc that it proves.

Job a may go before job b if it is no longer, weighs no less, and is due no later than b is due or
can end. Each arc puts off the earliest end of its head, which may prove more.

tightset fuzz print-shop --solver 'python3 examples/dominance.py'
"""

import itertools
import json
import sys

jobs = json.load(sys.stdin)["jobs"]
p = {job["job"]: job["p"] for job in jobs}
w = {job["job"]: job["w"] for job in jobs}
d = {job["job"]: job["d"] for job in jobs}
earlier: dict[str, set[str]] = {j: set() for j in p}


def earliest_end(j: str) -> float:
    return float(p[j] + sum(p[i] for i in earlier[j]))


def dominates(a: str, b: str) -> bool:
    return bool(p[a] <= p[b] and w[a] >= w[b] and d[a] <= max(d[b], earliest_end(b)))


def bound() -> float:
    return float(sum(w[j] * max(0, earliest_end(j) - d[j]) for j in p))


print(json.dumps({"say": "No arc is known yet.", "lower": bound()}))
has_grown = True
while has_grown:
    has_grown = False
    for a, b in itertools.permutations(p, 2):
        if a not in earlier[b] and b not in earlier[a] and dominates(a, b):
            for j in p:
                if j == b or b in earlier[j]:
                    earlier[j] |= earlier[a] | {a}
            has_grown = True
            columns = {"earliest end": {j: earliest_end(j) for j in p}}
            print(json.dumps({"arcs": [[a, b]], "lower": bound(), "columns": columns}))
