# SPDX-License-Identifier: MIT
# Every chip through UDI and back, with and without the extensions.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"

for via in udi udi-plain; do
	DEVG_TEST_VIA=$via "$top_builddir/tests/chips/test-chips"
done

for device in soft qemu:vga qemu:radeon qemu:sm501; do
	devgctl edid --device $device --raw >direct.edid
	devgctl edid --device $device --via udi --raw >udi.edid
	cmp direct.edid udi.edid
done

# This chip's rows have a limit in bytes, so a shallow format has modes that XRGB8888 lacks.
devgctl modes --device qemu:cirrus --format pal8 >direct.modes
devgctl modes --device qemu:cirrus --format pal8 --via udi >udi.modes
diff direct.modes udi.modes
