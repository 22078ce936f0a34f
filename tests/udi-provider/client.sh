# The example's native UDI client draws on every chip.
. "$(dirname "$0")/../support/lib.sh"
need compare qemu-system-x86_64 qemu-system-arm

awk 'BEGIN {
	print "P3 640 480 255"
	for (y = 0; y < 480; y++)
		for (x = 0; x < 640; x++)
			print int(x * 256 / 640), int(y * 256 / 480), (int(x / 32) + int(y / 32)) % 2 * 255
}' >expected.ppm

draws() {
	expect 0 devgctl udi "$@" --client "$top_builddir/examples/udi-client/.libs/gradient.so" \
		--screenshot shown.png
	[ ! -s err ] || fail "$*: $(cat err)"
	compare -metric AE expected.ppm shown.png null: 2>differing ||
		fail "$*: $(cat differing) pixels differ"
	echo "drawn: $*"
}

draws --device soft
draws --device soft --module-options layers=0,flip=0,fixed-modes=1
for model in vga bochs-display cirrus radeon sm501 exynos vexpress; do
	draws --device qemu:$model
done
draws --device qemu:vga --module vesa
