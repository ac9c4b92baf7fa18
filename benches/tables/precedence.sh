#!/bin/sh
# Table 1 of Margot, Queyranne and Wang (2003), and Table 2 of van de Velde (1995).
. "$(dirname "$0")/setup.sh"

for densities in 0.001 0.02,0.04,0.06,0.08 0.1,0.15,0.2,0.3 0.5; do
    tightset generate potts --jobs "$(pick 100,500,1000,1500,2000 100)" --density $densities \
        --count 2 --output "margot/from=${densities%%,*}/"
done
tightset triage margot --method pieces --method solve --figures --time-limit 3600 --json > margot.jsonl
report 'Margot, Queyranne and Wang' margot.jsonl --where method=pieces --by jobs,from \
    --show 'mean(figures.gap),max(figures.gap),mean(gapim),mean(gapl),mean(r_wp),mean(mpc),max(mpc)' \
    --show 'mean(ub/best_lower)'

tightset generate potts --jobs "$(pick 20,30,40,50,60,70,80,90,100 20)" --count "$(pick 5 1)" \
    --density 0.001,0.01,0.02,0.04,0.06,0.08,0.1,0.15,0.2,0.3,0.5 --output velde
tightset triage velde --method tree-optimal --method dual-decomposition --method solve \
    --figures --time-limit 3600 --json > velde.jsonl
report 'van de Velde' velde.jsonl --by density --baseline dual-decomposition \
    --show 'mean(upper/baseline.ascent_bound),sum(upper-baseline.ascent_bound<1)'
