# For each rule of devgctl check, a module that breaks it fails that rule and no other.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"
need jq

# A fault of broken.c, more options for it, and what the finding has to say. The hangs come
# first, so that the others run meanwhile.
cat >cases <<'END'
bad-layer.hang||layer_enable\(dispno=0, layer_idx=2\) hung for 3 s
fini.hang||fini\(\) hung for 3 s
tables||no set_mode entry
init||init\(\) returned 4660
init.crash||init\(\) crashed with signal 6
tabsize||devg_get_modefuncs\(tabsize=[0-9]+\) wrote past
tabsize.memory||devg_get_memfuncs\(tabsize=[0-9]+\) wrote past
entry-sets||without disable_hw_cursor
module-info||no description
list-end||list\[5\] has to be DISP_MODE_LISTEND
list-numbers||0x8004 in list\[4\]
list-stable||the same each time
list-size||size=1\) wrote past list\[0\]
list-size.end-mark||wrote past list\[0\]; .*the end mark counts
list-paging||index=1, size=2\) gave 0x0 in list\[0\]; expected 0x1
list-paging.last-page||index=5, size=2\) left list\[0\] unwritten
mode-info||mode=0x2, info\) gave the pixel_format 0x2
open||no mode in a known format
set-mode||set_mode failed
every-mode||in rgb565 is offered, but cannot be set
mode-caps||no set_backlight_intensity
bad-mode||mode=0x5, .* returned 0; expected -1
bad-display||get_modelist\(dispno=1, .* returned 0; expected -1
surface-alloc||without the flags 0x2
surface-overlap||shares memory
surface-free||give the memory back
alloc-info||max_stride 160
layer-index||layer_idx=-1, .* returned 0; expected -1
layer-index.endless||counted by the first -1
format-index||counted by the first -1
layer-query||expected a DISP_LAYER_FORMAT
bad-layer||layer_enable\(dispno=0, layer_idx=2\) returned 0; expected -1
bad-layer.crash||layer_enable\(dispno=0, layer_idx=2\) crashed with signal 11 .* in devg-broken.so\+0x.*address 0x2
bad-layer.exit||layer_enable\(dispno=0, layer_idx=2\) exited with status 0
layer-formats||expected 0, as layer_query lists YUY2
layer-formats.unlisted||expected -1, as layer_query does not list YUY2
layer-enable||does not give DISP_LAYER_CAP_DISABLE
layer-source||y2=1000\) returned 0; .*src_max_viewport_height is 1000
layer-dest||x2=6, .*dst_min_width is 8
layer-dest.pan||does not give DISP_LAYER_CAP_PAN_DEST
layer-scaling||8 pixels to 64 is within max_scaleup_x
layer-blending||does not give DISP_ALPHA_M1_GLOBAL
layer-chromakey||does not give a DISP_LAYER_CHROMAKEY_CAP_SRC
layer-adjust||layer_set_hue.* does not give DISP_LAYER_CAP_SET_HUE
layer-flags||does not give DISP_LAYER_CAP_EDGE_WRAP
layer-order||order_mask does not allow
layer-update||before layer_update_end
layer-reset||after layer_reset, layer 0 still shows
layer-reset.colors||after layer_reset, layer 0 shows in other colours
layer-modeswitch||after set_mode, layer 0 still shows
retrace-counter||vsync_counter\[0\] went from 0 to 0
retrace-wait||has to wait for the next retrace
flip-wait||layer_update_end\(.*wait_vsync=1\) returned before a retrace
dpms||mode=4\) returned -1; .*Off is 4
dpms.stays-dark||after set_dpms_mode with mode 1 and then 0
palette||index=255, count=1, pal\) returned -1
cursor-size||size_y=4096.* returned 0
i2c||slaveaddr=0x3, .* returned 0; expected -1
i2c.overrun||wrote past the end of ibuf
pixels-formats||the first, \(0, 119\), is #808080
pixels-palette||index=100 and count=20
pixels-flip|,layers=0|after set_display_offset showed another frame
pixels-cursor||took 16x16 with the hotspot \(3, 5\)
pixels-cursor.cut||took 65x65
pixels-layers||source viewport \(8, 6\)
pixels-blending||a global alpha of 160
pixels-chromakey||NO_DRAW for #ff0000
pixels-adjust||layer_set_contrast .* the picture is as before
pixels-order||put layer 1 behind layer 0
unlock||layer_update_end\(.* sent DISP_CALLBACK_UNLOCK
relock||wait_vsync\(.*\) returned with the device unlocked
relock.twice||with the device locked
fini||disp_freemem
restart||returned -1 after fini
restart.heap||bytes of heap lost
restart.file||file descriptors lost each time: 1$
END

# run FAULT OPTIONS: leaves FAULT.json and FAULT.status. A monitor of 160x120 makes it quick.
run() {
	local status=0 timeout=60
	[[ $1 != *.hang ]] || timeout=3
	[ "$1" != tables ] || export BROKEN_TABLES=1
	devgctl check --strict --json --timeout $timeout --monitor "$top_srcdir/tests/check/small-monitor.txt" \
		--module "$top_builddir/tests/check/.libs/devg-broken.so" --module-options \
		"$1,displays=1,layers=2,formats=argb8888+yuy2$2" >"$1.json" || status=$?
	echo $status >"$1.status"
}

run none '' &
run retrace-stops '' &
while IFS='|' read -r fault options _; do
	[ "$(jobs -rp | wc -l)" -lt 4 ] || wait -n
	run "$fault" "$options" &
done <cases
wait

[ "$(cat none.status)" = 0 ] && [ "$(jq -r .status none.json | sort -u)" = pass ] ||
	fail "without a fault: $(jq -c 'select(.status != "pass")' none.json)"

[ "$(jq -r 'select(.rule == "flip-wait").status' retrace-stops.json)" = skip ] ||
	fail "a retrace that stops is held against the flip: $(grep flip-wait retrace-stops.json)"

rules=$(devgctl check --list | awk '{ print $1 }')
[ "$(sed 's/[.|].*//' cases | sort -u)" = "$(sort <<<"$rules")" ] || fail "the cases are not one or more for each rule"

# Sorts the results into FAULT.failed, FAULT.findings and FAULT.rest. One jq does for all of them.
jq -r '(input_filename | rtrimstr("json")) as $fault | if .status == "fail" then
	"\($fault)failed \(.rule)", "\($fault)findings \(.findings[].message)"
	else "\($fault)rest \(.status)" end' -- *.json |
	awk '{ file = $1; sub(/^[^ ]* /, ""); print >>file; close(file) }'

wrong=0
count=$(wc -l <<<"$rules")
while IFS='|' read -r fault _ words; do
	mapfile -t results <"$fault.json"
	if [ "$(<"$fault.status")" != 3 ] || [ ${#results[@]} != "$count" ] ||
		[ "$(<"$fault.failed")" != "${fault%%.*}" ] || ! grep -Eq -- "$words" "$fault.findings"; then
		echo "$fault: status $(<"$fault.status"); wanted '$words' in: $(cat "$fault".f* || true)"
		wrong=$((wrong + 1))
	fi
done <cases
[ $wrong = 0 ] || fail "$wrong faults were not found as they should be"

# After a crash, an exit or a hang, the other rules still run.
[ "$(sort -u bad-layer.{crash,exit,hang}.rest)" = pass ] || fail "rules were lost with the child"
