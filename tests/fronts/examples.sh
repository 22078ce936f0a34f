#!/bin/bash
# The examples find their device in the environment, and the libraries export only their API.
. "$(dirname "$0")/../support/lib.sh"
need nm qemu-system-x86_64
server=$top_builddir/examples/beos/server
console=$top_builddir/examples/visual/console
unset DEVG_DEVICE DEVG_MODULE DEVG_MODULE_OPTIONS

expect 0 "$console" <"$top_srcdir/LICENSE"
holds out '^DEVGsoft: '
DEVG_DEVICE=qemu:cirrus expect 0 "$console" <"$top_srcdir/LICENSE"
holds out '^DEVGcirrus: '
expect 0 "$server" </dev/null
holds out '; 59.94 Hz'
DEVG_DEVICE=qemu:cirrus expect 0 "$server" </dev/null
holds out '; 59.94 Hz'

for program in "$server" "$console"; do
	DEVG_DEVICE=nowhere expect 1 "$program" </dev/null
	holds err nowhere
	DEVG_MODULE=nothing expect 1 "$program" </dev/null
	holds err nothing
	DEVG_MODULE_OPTIONS=displays=99 expect 1 "$program" </dev/null
	holds err displays
done

exports() {
	nm -D --defined-only "$top_builddir/.libs/libdevg-$1.so" |
		awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | xargs
}
[ "$(exports beos)" = 'control_graphics_card devg_beos_bind' ] || fail "$(exports beos)"
[ "$(exports visual)" = 'devg_visual_close devg_visual_ioctl devg_visual_open' ] ||
	fail "$(exports visual)"
