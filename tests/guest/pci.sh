# SPDX-License-Identifier: MIT
# The installed devgctl on a real Linux kernel's PCI and I2C buses, judged by QEMU's screen.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"
. "$top_srcdir/tests/guest/guest.sh"

guest_prepare bochs radeonfb i2c-dev i2c-stub
convert -size 640x480 -seed 1 xc: +noise Random -depth 8 png24:root/picture.png
convert root/picture.png -negate png24:root/negative.png
first=pci:00:02.0
second=pci:0000:00:03.0

# start CARD PICTURE [OPTION...]: leaves devgctl showing it, until a signal or a line in /keys.
start() {
	guest 0 "devgctl show --device ${!1} --mode 640x480 --layer /$2 ${*:3} <>/keys >/tmp/show.log 2>&1 &"
	guest_shows "root/$2" "$1"
}

# stop COMMAND [STATUS]: ends it that way, and wants no complaint from it.
stop() {
	guest "${2:-0}" "$1; wait \$!"
	guest 0 'cat /tmp/show.log'
	! grep -E '^devg(ctl)?: (error|warning)' out || fail "devgctl complained"
}

boot() {
	guest_boot "$@"
	guest 0 'mkfifo /keys; printf "\033[1;33;44mThe console\033[m comes back." >/dev/tty1'
	guest_dump console.ppm first
	[ "$(identify -format %wx%h console.ppm)" = 720x400 ] || fail "the guest has no text console"
}

# drives MODULE COMMAND: the module shows the picture on the first card, and then the console again.
drives() {
	start first picture.png --module "$1" --format rgb888
	stop "$2"
	guest_shows console.ppm first
}

boot -device VGA,addr=2,id=first -device bochs-display,addr=3,id=second

guest 0 'devgctl list'
holds out 'pci:0000:00:02.0.*bochs'
holds out 'pci:0000:00:03.0.*bochs'
! grep -q 'pci:0000:00:0[01]' out || fail "list shows more than displays: $(cat out)"

guest 1 'devgctl info --device pci:00:1f.7'
holds out 'no device pci:0000:00:1f.7'
guest 1 'devgctl info --device pci:00:01.1'
holds out 'class 0101, not a display'
guest 0 '! devgctl info --device pci:00:02'
holds out 'named pci:\[DDDD:\]BB:DD.F'
guest 1 "su nobody -c \"\$(which devgctl) info --device $first\""
holds out 'Permission denied; run as root'

drives bochs 'kill -INT $!'
drives bochs 'kill -TERM $!'
drives vesa 'echo >/keys'

start second picture.png
guest 1 "devgctl info --device $second --force"
holds out 'in use by another devgkit program'
guest_shows console.ppm first
stop 'kill -KILL $!' 137
guest 0 "devgctl edid --device $first --raw >/chip.edid && devgctl info --device $second"

guest 0 'modprobe bochs'
guest 1 "devgctl show --device $first"
holds out 'kernel driver bochs-drm holds pci:0000:00:02.0.*unbind'
guest 0 'devgctl list'
holds out 'pci:0000:00:02.0.*bochs-drm'
guest 0 'cat /sys/class/drm/card0-Virtual-1/edid | cmp - /chip.edid && devgctl edid --json'
holds out '"source": ?"card0-Virtual-1".*"name": ?"QEMU Monitor"'
guest 0 'echo 0000:00:03.0 >/sys/bus/pci/drivers/bochs-drm/unbind'
start second negative.png
stop 'kill -TERM $!'

# An adapter that speaks only SMBus: empty, then with those bytes, then without block reads too.
guest 0 'modprobe i2c-dev && modprobe i2c-stub chip_addr=0x50'
guest 1 'devgctl edid --bus 0'
holds out 'reads as all 00'
guest 1 'devgctl ddc --bus 0 get'
holds out 'speaks only SMBus'
guest 1 'su nobody -c "$(which devgctl) edid --bus 0"'
holds out 'permission denied'
guest 0 'su nobody -c "$(which devgctl) edid"'
for at in {0..224..32}; do
	guest 0 "i2cset -y 0 0x50 $(printf %#x $at) \$(od -An -v -tu1 -j $at -N 32 /chip.edid) i"
done
guest 0 'devgctl edid --bus /dev/i2c-0 --raw | cmp - /chip.edid'
guest 0 'echo 0x180000 >/sys/module/i2c_stub/parameters/functionality'
guest 0 'devgctl edid --bus /dev/i2c-0 --raw | cmp - /chip.edid'

# The later card gets the VGA ports, and the one in the lower slot is booted on.
boot -device ati-vga,model=rv100,addr=3,id=second -device cirrus-vga,addr=2,id=first

drives cirrus 'kill -INT $!'
drives vesa 'kill -TERM $!'

guest 1 "devgctl info --device $second --module vesa"
holds out 'belong to the card that the machine booted on'
start second picture.png
stop 'kill -TERM $!'
guest_shows console.ppm first

# The kernel's own driver bit-bangs the same monitor that ours did.
guest 0 "devgctl edid --device $second --raw >/chip.edid && test -s /chip.edid"
guest 0 'modprobe i2c-dev && modprobe radeonfb'
guest 0 'bus=/dev/$(grep -l dvi /sys/class/i2c-dev/*/name | cut -d/ -f5)'
guest 0 'devgctl edid --bus $bus --raw | cmp - /chip.edid'
guest 1 'devgctl ddc --bus $bus get'
holds out 'does not answer DDC/CI'
guest_stop
