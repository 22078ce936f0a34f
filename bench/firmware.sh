# SPDX-License-Identifier: MIT
# What devgkit adds to each example image, and what the image measures of itself in QEMU.
. "$(dirname "$0")/../tests/support/lib.sh"
. "$top_srcdir/tests/cross/lib.sh"
need qemu-system-arm

row() {
	printf '  %-14s %8s %10s %11s %11s %9s %12s\n' "$@"
}

sizes() {
	awk -f "$top_srcdir/bench/firmware-sizes.awk" "$1"
}

# The vexpress image, and what it takes to serve a native UDI client as well, without coming back.
link_provider() {
	arm-none-eabi-gcc -mcpu=cortex-a9 -mthumb -nostartfiles -o provider.elf \
		-Wl,--gc-sections,-Map,provider.map,--defsym,ram_start=0 \
		-T "$top_srcdir/examples/firmware/image.ld" \
		-Wl,-u,devg_udi_open,-u,devg_udi_start_client,-u,devg_udi_run,-u,devg_udi_close \
		"$cross"/examples/firmware/vexpress_elf-*.o -L"$cross/.libs" -ldevg-pl111 -ldevg-udi -ldevg
}

# measure TITLE NAME ARGUMENT...
measure() {
	local image figures
	build_firmware "${@:2}"
	echo "$1"
	row image code constants 'static RAM' 'peak stack' arena allocations
	for image in vexpress exynos vexpress-udi exynos-udi; do
		boot $image
		read -ra figures < <(sizes "$cross/examples/firmware/$image.elf.map")
		row $image "${figures[@]}" "$(reported 'peak stack bytes')" \
			"$(reported 'peak arena bytes')" "$(reported 'allocations after set-up')"
	done
	link_provider
	read -ra figures < <(sizes provider.map)
	row 'provider only' "${figures[@]}" - - -
	cross_release
}

echo 'Firmware for Cortex-A9, Thumb, -Os, --gc-sections, in bytes. The first three figures are of'
echo "devgkit's libraries alone. The stack includes the program and its interrupt handler, and the"
echo 'allocations are those after set-up. A -udi image goes to UDI and back; "provider only" is'
echo 'vexpress with just the way there.'
echo 'Targets: 49152 of code, 98304 with UDI, 4096 of stack, 0 allocations.'
measure 'Everything:' firmware
measure 'With --disable-yuv --disable-edid-extensions --disable-trace:' firmware-small --disable-yuv \
	--disable-edid-extensions --disable-trace
