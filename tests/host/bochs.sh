# SPDX-License-Identifier: MIT
# From a PNG file to QEMU's dump and back, through the bochs module.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"
need qemu-system-x86_64 convert compare identify

convert -size 800x600 -seed 1 xc: +noise Random -depth 8 png24:noise.png
# Every depth has these eight colours exactly.
convert noise.png -channel RGB -threshold 50% png24:pure.png

# shows DEVICE FORMAT PICTURE [TOLERANCE]
shows() {
	expect 0 devgctl show --device "$1" --mode "$(identify -format %wx%h "$3")" --format "$2" \
		--layer "$3" --screenshot dump.png
	compare -metric AE -fuzz "${4:-0}" "$3" dump.png null: 2>wrong ||
		fail "$*: $(cat wrong) pixels differ"
}

shows qemu:vga xrgb8888 noise.png
shows qemu:vga rgb888 noise.png
shows qemu:vga rgb565 pure.png
shows qemu:vga argb1555 pure.png 3% # QEMU widens these with zeros, so white is 0xf8f8f8
shows qemu:vga pal8 pure.png
shows qemu:vga,mmio=off pal8 pure.png
shows qemu:bochs-display rgb565 pure.png
convert noise.png -crop 683x401+0+0 +repage png24:odd.png
shows qemu:bochs-display xrgb8888 odd.png

expect 1 devgctl show --device qemu:vga --mode 683x401 --screenshot dump.png
holds err 683x401
expect 1 devgctl show --device qemu:bochs-display --format pal8 --screenshot dump.png
holds err pal8

for device in vga bochs-display; do
	expect 0 devgctl show --device qemu:$device,xres=1440,yres=960 --screenshot dump.png
	[ "$(identify -format %wx%h dump.png)" = 1440x960 ] || fail "$device ignores its monitor"
done
expect 0 devgctl show --device qemu:vga,edid=off --screenshot dump.png
