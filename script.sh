ccs() { '/tmp/w/prover/build/bin/ccs' "$@"; }
command -v runghc