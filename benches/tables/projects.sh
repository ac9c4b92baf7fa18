#!/bin/sh
# Table 7 of Savelsbergh, Uma and Wein (2005). The argument is the folder of the public data.
plant=$(realpath "$1/labour/Ins_10o_88j_A.dzn")
. "$(dirname "$0")/setup.sh"

set --
for rule in $(pick 'completion fixed best random-each' completion); do
    set -- "$@" --method "alpha --rule $rule" --method "improve --rule $rule --eras 0"
done
for workers in $(pick '18 20 24 27' 27); do
    tightset triage "$plant" --capacity "$workers" "$@" --figures --time-limit 3600 --json >> rows
done
report 'Table 7' rows --by input --show 'min(α_points.upper),min(upper)'
