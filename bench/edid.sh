# The cost of decoding the corpus: instructions for the library, and time for the command.
source "$(dirname "$0")/../tests/support/lib.sh"
need valgrind edid-decode
need_data edid/corpus.tar.gz
tar xzf "$data"
files=(*.bin)

echo "EDID decoding, ${#files[@]} real monitors"
echo "  visited: $(valgrind -q --tool=callgrind --callgrind-out-file=counts \
	--toggle-collect=devg_edid_decode "$top_builddir/bench/edid-decode-all" "${files[@]}")"
awk -v files=${#files[@]} '$1 == "totals:" {
	printf "  a full decode, its visitor included: %.0f instructions\n", $2 / files }' counts

# cpu_seconds RUNS COMMAND...: the least user and system time of that many runs.
cpu_seconds() {
	local runs=$1 TIMEFORMAT='%U %S'
	shift
	while ((runs--)); do
		{ time "$@" >/dev/null 2>&1 || true; } 2>&1
	done | awk 'NR == 1 || $1 + $2 < least { least = $1 + $2 } END { print least }'
}

peer_on_each() {
	for file in "${files[@]}"; do
		edid-decode "$file" || true
	done
}

peer=$(cpu_seconds 1 peer_on_each)
echo "  edid-decode on each: $peer s"
for view in '' --verbose --json; do
	awk -v ours="$(cpu_seconds 3 devgctl edid $view "${files[@]}")" -v peer="$peer" -v view="${view:+ $view}" \
		'BEGIN { printf "  devgctl edid%s on all: %.3f s, %.0f times faster\n", view, ours, peer / ours }'
done
