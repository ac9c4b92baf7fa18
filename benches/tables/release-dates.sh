#!/bin/sh
# Tables 2 to 6 of Savelsbergh, Uma and Wein (2005).
. "$(dirname "$0")/setup.sh"

# generate FOLDER COUNT FLAGS... gives each instance a seed of its own.
seed=0
generate() {
    folder=$1 count=$(pick "$2" 1)
    shift 2
    tightset generate release --seed $seed --count "$count" --output "set=$folder/" "$@" 2> /dev/null
    seed=$((seed + count))
}
generate Optimal 20 --family optimal --longest 5
generate Optimal 40 --family optimal --longest 10
for jobs in $(pick '50 100' 30); do
    for longest in 20 30; do generate Hard 10 --family hard --jobs "$jobs" --longest $longest; done
done
distributions=$(pick 'uniform normal bimodal' normal)
for lengths in $distributions; do
    for weights in $distributions; do
        set -- --family synthetic --lengths "$lengths" --weights "$weights"
        for jobs in $(pick '50 100' 30); do
            for arrivals in 2 5; do generate Synthetic1 5 "$@" --jobs "$jobs" --arrivals $arrivals; done
        done
        for jobs in $(pick '50 100' 30); do generate Synthetic2/small 1 "$@" --jobs "$jobs"; done
        for jobs in $(pick '200 500' 101); do generate Synthetic2/large 1 "$@" --jobs "$jobs"; done
    done
done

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
