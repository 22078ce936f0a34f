# What ten times the input costs each parser, in instructions. Sorting adds a little to tenfold;
# over thirteen fails.
# The counts do not depend on the machine's load, so this is a test as well.
source "$(dirname "$0")/../tests/support/lib.sh"
need valgrind

valgrind -q --tool=callgrind --callgrind-out-file=counts --zero-before=measure \
	--dump-after=measure "$top_builddir/bench/scaling" >inputs
for ((i = 1; i <= $(wc -l <inputs); i++)); do
	awk '$1 == "totals:" { print $2 }' "counts.$i"
done | paste -d ' ' - inputs | awk '
	BEGIN { printf "%-32s %9s %13s %8s\n", "Ten times the input", "bytes", "instructions", "costs" }
	NR % 2 { smaller = $1; next }
	{
		ratio = smaller ? $1 / smaller : 1e9
		name = $0
		sub(/^[0-9]+ [0-9]+ /, "", name)
		printf "  %-30s %9d %13.0f %7.1fx%s\n", name, $2, $1, ratio, (ratio > 13 ? "  FAILED" : "")
		failed += ratio > 13
	}
	END { exit failed || !NR }'
