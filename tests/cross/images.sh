# SPDX-License-Identifier: MIT
# The example images boot in QEMU, and show what the desktop build shows.
. "$(dirname "$0")/../support/lib.sh"
. "$top_srcdir/tests/cross/lib.sh"
need qemu-system-arm compare convert

build_firmware firmware
cross_release

# shows PICTURE MOST: no channel of any pixel on the screen differs from it by more than MOST.
shows() {
	local peak
	peak=$(compare -metric PAE "$1" screen.ppm null: 2>&1 || true)
	[ "${peak%% *}" -le $(($2 * 257)) ] || fail "$image differs from $1 by $peak"
}

run() {
	image=$1
	boot "$image"
	sed "s/^/$image: /" serial
	holds serial '^allocations after set-up: 0$'
	holds serial '^interrupts: [1-9]'
}

desktop=$top_builddir/examples/firmware/desktop
"$desktop" soft 1024 768 >soft.ppm
"$desktop" qemu:vexpress 1024 768 >vexpress.ppm
for name in vexpress vexpress-udi; do
	run $name
	holds serial '^monitor: RHT$'
	shows vexpress.ppm 0
	shows soft.ppm 0
done

"$desktop" soft 800 480 >soft.ppm
"$desktop" qemu:exynos 800 480 >exynos.ppm
for name in exynos exynos-udi; do
	run $name
	holds serial '^layers in hardware: 4$'
	shows exynos.ppm 0
	shows soft.ppm 2 # QEMU rounds each of the two blends down
done

# The box is 100 pixels square, and has moved 29 times by 15 and 11.
convert -size 1024x768 xc:blue +antialias -fill yellow -draw 'rectangle 435,319 534,418' box.ppm
run toolkit
shows box.ppm 0
