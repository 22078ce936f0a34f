# SPDX-License-Identifier: MIT
# devgctl on the emulated chips, with nothing but the device named.
. "$(dirname "$0")/../support/lib.sh"
need qemu-system-x86_64 qemu-system-ppc

for chip in radeon sm501; do
	expect 0 devgctl edid --device qemu:$chip
	holds out 'QEMU Monitor'
done

# A module that takes no options says so, and works all the same.
for chip in cirrus radeon sm501; do
	expect 0 devgctl info --device qemu:$chip --module-options fast
	holds err "module $chip takes no options"
done
if [ -e "$top_builddir/devg-vesa.la" ]; then
	expect 0 devgctl info --device qemu:cirrus --module vesa --module-options fast
	holds err 'module vesa takes no options'
fi

# A console stays live until a mode is set, so nothing may be put back over it.
expect 0 devgctl info --device qemu:vga --trace
holds err 'read16 mem'
! grep -Eq 'write[0-9]+ (mem|port)' err || fail "bochs wrote to the chip without a mode"

expect 0 devgctl show --device qemu:sm501 --screenshot default.png
holds out '1280x800.* preferred'

# The GD5446's rows end at 4088 bytes.
expect 0 devgctl show --device qemu:cirrus --mode 1024x768 --screenshot fitted.png
holds out '1024x768.* rgb888'
expect 1 devgctl show --device qemu:cirrus --mode 1024x768 --format xrgb8888 --screenshot no.png
[ ! -e no.png ] || fail "a refused mode left a screenshot"

need qemu-system-arm convert compare
expect 0 devgctl edid --device qemu:vexpress
holds out 'QEMU Monitor'
expect 1 devgctl info --device qemu:exynos --module-options fast
holds err 'one option is retrace=poll'

# looks_as_on_soft MODEL MOST ARGUMENT...: no channel of any pixel differs by more than MOST.
looks_as_on_soft() {
	expect 0 devgctl show --mode 640x480 "${@:3}" --screenshot soft.png
	expect 0 devgctl show --mode 640x480 "${@:3}" --screenshot chip.png --device "qemu:$1"
	local peak
	peak=$(compare -metric PAE soft.png chip.png null: 2>&1 || true)
	[ "${peak%% *}" -le $(($2 * 257)) ] || fail "$*: the pictures differ by $peak"
}

convert -size 640x480 gradient:navy-orange PNG24:back.png
convert -size 200x120 radial-gradient:lime-none PNG32:glow.png
convert -size 96x96 xc:magenta +antialias -fill white -draw 'circle 48,48 48,8' PNG24:disc.png
for model in exynos:4 vexpress:0; do
	looks_as_on_soft "${model%:*}" "${model#*:}" --layer back.png --layer glow.png,x=-40,y=400 \
		--layer disc.png,x=580,y=-20,key=ff00ff --layer disc.png,x=100,y=380,alpha=100 \
		--cursor 120,420
done
