# Real monitors: the timings and fields that edid-decode finds, a sound mode, and a repair for each.
source "$(dirname "$0")/peer.sh"
need_data edid/corpus.tar.gz
mkdir corpus
tar xzf "$data" -C corpus
cd corpus
files=(*.bin)
for file in "${files[@]}"; do
	echo "== $file"
	edid-decode -s -L "$file" || echo "peer crashed"
done >../printed 2>/dev/null
cd ..

(cd corpus && devgctl edid --json "${files[@]}" || [ $? = 3 ]) >all.json
(cd corpus && devgctl edid --verbose --modelines "${files[@]}" || [ $? = 3 ]) >all.txt
! grep -q '[^[:print:]]' <(iconv -c -t ascii all.txt) || fail "a control character reached the text"
jq -r -f "$top_srcdir/tests/modes/corpus.jq" all.json >facts
for kind in mode field whole unsound; do
	sed -n "s/^$kind //p" facts >our-$kind
done
[ ! -s our-unsound ] || fail "no sound best mode: $(cat our-unsound)"
[ "$(grep -Ec '^(0161|0654|0900|0915|2584)\.bin [3-9]$' our-whole)" = 5 ] ||
	fail "an EDID whose length only HF-EEODB gives was not decoded whole"

# Each kind of deliberate difference in docs/edid.md, as "missing|extra FILE SIZE" patterns.
awk '$1 == "==" { name = $2 }
	$0 == "peer crashed" { print "^extra " name }
	$1 == "Unknown" && $2 == ":" { sub(/x/, " ", $3); print "^extra " name " " $3 " " }
	/ MHz/ && match($0, /[0-9]+x[0-9]+/) { size = substr($0, RSTART, RLENGTH); sub(/x/, " ", size) }
	/[HV]border/ && $6 < 0 { print "^[a-z]+ " name " " size " " }
	/Vborder/ && /Field/ { print "^[a-z]+ " name " " size " 1 " }
	/ inf Hz/ { print "^rate " name " " size " " }' printed | sort -u >excused
echo '^missing 2244.bin ' >>excused # VICs that edid-decode reads from beyond an overrun
peer_rows <printed >their-mode
[ "$(wc -l <their-mode)" -gt 60000 ] || fail "edid-decode gave too few timings"
differences our-mode their-mode >found
! grep -Evf excused found || fail "the timings above differ"
echo "$(wc -l <our-mode) timings; $(cut -d' ' -f2 found | sort -u | wc -l) files differ on purpose"

awk -f "$top_srcdir/tests/modes/peer-fields.awk" printed | sort -u >their-field
[ "$(wc -l <their-field)" -gt 30000 ] || fail "edid-decode gave too few fields"
# In these two, edid-decode reads fields from beyond an overrun.
sort -u our-field | comm -13 - their-field | sed '/^1870.bin /d; /^2942.bin tmds /d' >found
[ ! -s found ] || fail "we lack or differ in: $(cat found)"
echo "$(wc -l <their-field) fields agree"

mkdir mended
jq -r 'select(.status == "damaged") | .source' all.json | while read -r file; do
	devgctl edid --repair "mended/$file" "corpus/$file" 2>/dev/null
done
expect 0 devgctl edid mended/*.bin
