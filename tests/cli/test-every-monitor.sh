# Each real monitor is read over the simulated bus and gets a sound mode, nearly always its own choice.
. "$(dirname "$0")/../support/lib.sh"
need_data edid/corpus.tar.gz
tar xzf "$data"

expect 0 "$top_builddir/tests/cli/every-monitor" [0-9]*.bin
awk -v files="$(ls [0-9]*.bin | wc -l)" '
	$2 < 320 || $3 < 200 || $5 < 0 || $6 < 1 || $7 < 0 || $8 < 0 || $9 < 1 || $10 < 0 ||
	$11 < 23000 || $11 > 600000 { print "unsound:", $0; unsound++ }
	{ preferred += $12 }
	END { print preferred, "of", NR, "got their preferred mode"
	      exit unsound || NR != files || preferred < 0.95 * NR }' out
