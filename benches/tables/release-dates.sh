#!/bin/sh
# Tables 2 to 6 of Savelsbergh, Uma and Wein (2005).
. "$(dirname "$0")/setup.sh"

generate() { tightset generate release "$@"; }
mixes="--lengths $(pick uniform,normal,bimodal normal) --weights $(pick uniform,normal,bimodal uniform)"
generate --family optimal --longest 5 --count "$(pick 20 1)" --output set=Optimal/
generate --family optimal --longest 10 --count "$(pick 40 1)" --output set=Optimal/
generate --family hard --jobs "$(pick 50,100 50)" --longest 20,30 --count "$(pick 10 1)" --output set=Hard/
generate --family synthetic $mixes --jobs "$(pick 50,100 50)" --arrivals 2,5 --count "$(pick 5 1)" --output set=Synthetic1/
generate --family synthetic $mixes --jobs 50,100 --output set=Synthetic2/small/
generate --family synthetic $mixes --jobs "$(pick 200,500 150)" --output set=Synthetic2/large/

triage() { tightset triage --objective flow --time-limit 3600 --json "$@"; }
set -- --method swpt --method 'improve --rule swpt' --method 'alpha --rule completion'
for from in preemptive split; do
    for rule in fixed best 'k-best --k 5'; do set -- "$@" --method "alpha --from $from --rule $rule"; done
    for rule in fixed 'k-best --k 20' 'k-best --k 5'; do set -- "$@" --method "improve --from $from --rule $rule"; done
done
triage set=* "$@" > rules
# As in the paper, Synthetic 2 goes without the x-LP.
x='--from time-indexed --rule'
triage set=Optimal set=Hard set=Synthetic1 --method "alpha $x best" --method "improve $x k-best --k 20" >> rules
triage set=Synthetic1 --method "alpha $x completion" --method "alpha $x fixed" >> rules
triage set=Optimal set=Hard set=Synthetic1 set=Synthetic2/small > optima

# Without the optima, best_lower is the best of the paper's bounds.
report 'Table 2' rules --by set --where 'method=alpha' --show 'mean(best_lower/lower)'
report 'Table 3' rules --by jobs,arrivals --where 'set=Synthetic1 method=alpha' --baseline "alpha $x best" \
    --show 'mean(upper/baseline.lower),sd(upper/baseline.lower),max(upper/baseline.lower)'
for rule in completion fixed best; do
    report "Table 4: $rule" rules --by jobs --where 'set=Synthetic1 time-indexed method=alpha' \
        --baseline "alpha --rule $rule" --show 'mean(upper/baseline.upper),sd(upper/baseline.upper)'
done
report 'Tables 5 and 6' rules --by set --show 'mean(upper/best_lower),sd(upper/best_lower),max(upper/best_lower)'
for by in set set,jobs set,jobs,arrivals; do
    report "Against the optimum, by $by" rules optima --by $by --where 'jobs<=100' --baseline solve \
        --show 'mean(baseline.lower/lower),mean(upper/baseline.lower)'
done
