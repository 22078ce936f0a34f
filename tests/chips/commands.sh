# SPDX-License-Identifier: MIT
# devgctl on the emulated chips, with nothing but the device named.
. "$(dirname "$0")/../support/lib.sh"
need qemu-system-x86_64 qemu-system-ppc

for chip in radeon sm501; do
	expect 0 devgctl edid --device qemu:$chip
	holds out 'QEMU Monitor'
done

expect 0 devgctl show --device qemu:sm501 --screenshot default.png
holds out '1280x800.* preferred'

# The GD5446's rows end at 4088 bytes.
expect 0 devgctl show --device qemu:cirrus --mode 1024x768 --screenshot fitted.png
holds out '1024x768.* rgb888'
expect 1 devgctl show --device qemu:cirrus --mode 1024x768 --format xrgb8888 --screenshot no.png
[ ! -e no.png ] || fail "a refused mode left a screenshot"
