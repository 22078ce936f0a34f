# SPDX-License-Identifier: MIT
# The native UDI driver on QEMU's VGA, and loading a driver from a file.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"
need qemu-system-x86_64 convert compare objcopy

driver=$top_builddir/examples/udi-bochs/.libs/udi-bochs.so

same() {
	compare -metric AE "$1" "$2" null: 2>wrong || fail "$*: $(cat wrong) pixels differ"
}

# show FILE OPTION...: QEMU's dump of a picture that fills the screen.
show() {
	expect 0 devgctl show --device qemu:vga --mode 800x600 --layer noise.png --screenshot "$@"
}

convert -size 800x600 -seed 1 xc: +noise Random -depth 8 png24:noise.png
show native.png --module "udi:$driver" --module-options strict
same native.png noise.png
for format in rgb888 rgb565 argb1555 pal8; do
	show native.png --format $format --cursor 5,590 --module "udi:$driver" --module-options strict
	show direct.png --format $format --cursor 5,590
	same native.png direct.png
done

# Here the driver runs in an environment of its own, and not inside the module.
show native.png --module "udi:$driver" --via udi --trace
same native.png noise.png
holds err 'udi_gfx_buffer_write_req buffer=0 800x600\+0\+0'
holds err 'write16 .* <- 0x0320'

# A program that links only libdevg brings UDI's calls in with devg-udi.so.
expect 0 "$top_builddir/tests/udi-env/open-device" qemu:vga "udi:$driver"

objcopy --remove-section .udiprops "$driver" bare.so 2>/dev/null
expect 1 devgctl info --device qemu:vga --module udi:bare.so
holds err 'bare.so has no .udiprops section, and udiprops.txt: No such file'
cp --no-preserve=mode "$top_srcdir/examples/udi-bochs/udiprops.txt" .
expect 0 devgctl info --device qemu:vga --module udi:bare.so
holds out 'xrgb8888 rgb888 rgb565 argb1555 pal8'
printf '\xff\xfem\0e\0t\0a\0' >udiprops.txt
expect 1 devgctl info --module udi:bare.so
holds err 'udiprops.txt is in UTF-16'

expect 1 devgctl info --device qemu:cirrus --module "udi:$driver"
holds err 'no device line of UDI driver bochs matches this device, PCI 1013:00B8'
printf 'pci 1234:1111\nbar 0 0xfd000000 1M\nbar 2 0xfe000000 4K\n' >dead.txt
expect 1 devgctl info --device memory:dead.txt --module "udi:$driver" --module-options any-device
holds err 'its version reads 0x0000'
expect 1 devgctl info --module "udi:$top_builddir/.libs/devg-soft.so"
holds err 'does not export udi_init_info'
expect 1 devgctl info --module udi:missing.so
holds err 'missing.so: No such file'
