"""Sidney's decomposition for 1|prec|sum wC, by trying every initial set."""

import itertools
import json
import sys
from fractions import Fraction

jobs = json.load(sys.stdin)["jobs"]
p = {job["job"]: job["p"] for job in jobs}
w = {job["job"]: job["w"] for job in jobs}
before = {job["job"]: job.get("predecessors", []) for job in jobs}


def ratio(block: tuple[str, ...]) -> Fraction:
    return Fraction(sum(w[j] for j in block), sum(p[j] for j in block))


rest = list(p)
blocks: list[tuple[str, ...]] = []
while rest:
    sets = (s for size in range(len(rest)) for s in itertools.combinations(rest, size + 1))
    initial = (s for s in sets if all(a in s or a not in rest for j in s for a in before[j]))
    blocks.append(max(initial, key=ratio))
    rest = [j for j in rest if j not in blocks[-1]]
    print(json.dumps({"blocks": [*blocks, rest]}))
