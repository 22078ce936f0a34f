# The tables, the formulas, and each encoding of a timing in an EDID give edid-decode's numbers.
source "$(dirname "$0")/peer.sh"

our_rows() {
	jq -r "\"$1 \" + ($mode_row)"
}

for table in dmt vic; do
	devgctl timing --$table --json | our_rows $table >>ours
	{ echo "== $table" && edid-decode -L --list-${table}s; } | peer_rows >>theirs
done

sizes=(320x240 640x480 720x576 800x600 1024x600 1280x768 1280x1024 1366x768 1440x900 1080x1920
	1920x1080 2048x1153 2560x1600 3440x1440 3840x2160 7680x4320)

# sweep NAME OUR_OPTIONS THEIR_OPTION THEIR_SUFFIX RATE...
sweep() {
	local name=$1 options=$2 option=$3 suffix=$4 size rate modes=()
	shift 4
	for size in "${sizes[@]}"; do
		for rate; do
			modes+=("$size@$rate")
			echo "== $name"
			edid-decode "$option" "w=${size%x*},h=${size#*x},fps=$rate$suffix"
		done
	done >printed
	peer_rows <printed >>theirs
	devgctl timing $options --json "${modes[@]}" 2>/dev/null | our_rows "$name" >>ours
}

rates=(24 30 50 59.94 60 75 85 120 144 240)
sweep cvt --cvt --cvt '' "${rates[@]}"
sweep gtf --gtf --gtf '' "${rates[@]}"
for version in 1 2 3; do
	sweep reduced$version --reduced=$version --cvt ,rb=$version "${rates[@]}"
done
sweep cvt-interlaced '--cvt --interlaced' --cvt ,interlaced 50 60
sweep gtf-interlaced '--gtf --interlaced' --gtf ,interlaced 50 60
sweep reduced-interlaced '--reduced --interlaced' --cvt ,rb=1,interlaced 50 60
sweep video-rate '--reduced=2 --video-rate' --cvt ,rb=2,alt 24 60
sweep wide-blank '--reduced=3 --wide-blank' --cvt ,rb=3,alt 60 144
sweep early-vsync '--reduced=3 --early-vsync' --cvt ,rb=3,early-vsync 144 240
# This edid-decode predates the least back porch of OVT, which only smaller sizes meet.
sizes=(1920x1200 1080x1920 2560x1440 3440x1440 3840x2160 5120x2880 7680x4320 15360x8640)
sweep ovt --ovt --ovt '' 24 25 48 50 60 75 100 144 200 360

"$top_builddir/tests/modes/write-samples"
for file in *.bin; do
	devgctl edid --json "$file" | jq '.modes[]' | our_rows "$file" >>ours
	{ echo "== $file" && edid-decode -s -L "$file"; } | peer_rows >>theirs
done

[ "$(wc -l <theirs)" -gt 1400 ] || fail "edid-decode gave too few timings"
# Where the clock of reduced blanking 2 is a whole number of kHz, edid-decode's floating point can
# fall just short of it, and is then rounded down by 1 kHz.
awk '$1 == "reduced2" {
	hz = sprintf("%.0f", $NF)
	if (($5 + 1) * 1000 == hz * ($2 + $6 + $7 + $8) * ($3 + $9 + $10 + $11)) {
		$5++
		$NF = hz
	}
} 1' theirs >corrected
differences ours corrected >found
[ ! -s found ] || fail "$(cat found)"
