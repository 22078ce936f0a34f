# SPDX-License-Identifier: MIT
# This CPU's vector kernels give the same bytes as plain C.
. "$(dirname "$0")/../support/lib.sh"

expect 0 "$top_builddir/tests/layers/compare-kernels" 5000
[ "$(cut -d' ' -f1 out)" != none ] || skip "this CPU has no vector kernels"
