# Sourced by the tests that hold devgctl against edid-decode. Both sides become rows of
#   name width height interlaced clock_khz h_front h_sync h_back v_front v_sync v_back h+ v+ refresh
source "$(dirname "${BASH_SOURCE[0]}")/../support/lib.sh"
need edid-decode jq
export LC_ALL=C

# Another release lists other blocks, and steps the clock of reduced blanking 3 differently.
[[ $(edid-decode --version 2>&1) == *2022-03-30* ]] ||
	skip "this test holds only for the edid-decode of 2022-03-30, as in Debian 12"

mode_row='[.width, .height, .interlaced, .pixel_clock_khz, .h_front, .h_sync, .h_back,
	.v_front, .v_sync, .v_back, .h_positive, .v_positive, .refresh_hz]
	| map(if . == true then 1 elif . == false then 0 else . end | tostring) | join(" ")'

peer_rows() {
	awk -f "$top_srcdir/tests/modes/peer-timings.awk"
}

# differences OURS THEIRS: the rows that one file lacks, or whose rates differ beyond rounding.
differences() {
	awk '{ rate = $NF; $NF = "" }
		FILENAME == ARGV[1] { ours[$0] = rate; next }
		{ theirs[$0] }
		!($0 in ours) { print "missing", $0; next }
		ours[$0] - rate > 0.00051 || rate - ours[$0] > 0.00051 { print "rate", $0, ours[$0], rate }
		END { for (row in ours) if (!(row in theirs)) print "extra", row }' "$1" "$2" | sort -u
}
