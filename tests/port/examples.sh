# The example drivers, built outside the checkout, against the screen dumps of QEMU.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"
need qemu-system-arm qemu-system-x86_64 convert compare make nm

# picture WxH: noise that fills the screen, so that any wrong pixel shows.
picture() {
	convert -seed 1 -size "$1" xc: +noise Random -depth 8 PNG24:picture.png
}

# shows TOLERANCE OPTIONS...: the screen is the picture, to within that many 255ths.
shows() {
	local tolerance=$1 worst
	shift
	rm -f screen.png
	expect 0 devgctl show --layer picture.png --screenshot screen.png "$@"
	[ "$(convert screen.png -format %wx%h info:)" = "$(convert picture.png -format %wx%h info:)" ] ||
		fail "$*: the screen has another size"
	worst=$(compare -metric PAE picture.png screen.png null: 2>&1) || true
	[ "${worst%% *}" -le $((tolerance * 257)) ] || fail "$*: the pixels differ by $worst"
}

# ---- The minimal module, built as its comment says
# shellcheck disable=SC2086
${CC:-cc} ${CFLAGS:-} -Wall -Wextra -Werror -shared -fPIC -o devg-minimal.so \
	"$top_srcdir/examples/minimal/minimal.c" -I"$top_srcdir/include" -L"$top_builddir/.libs" -ldevg
picture 640x480
shows 0 --device qemu:bochs-display --module ./devg-minimal.so --mode 640x480

# Drivers that reach registers by pointer need the accesses trapped.
grep -q "define HAVE_ZYDIS 1" "$top_builddir/config.h" && [ "$(uname -m)" = x86_64 ] ||
	skip "the QNX drivers need libzydis on x86-64"

# ---- A faulty driver, on plain memory
expect 0 devgctl port "$top_srcdir/tests/port/fixed" -o fixed
printf 'sequence 0x10000000 0 0 1\nframebuffer 0x20000000 rgb888\n' >chip.txt
picture 64x48
shows 0 --device memory:chip.txt --module fixed/devg-fixed.so
shows 0 --device memory:chip.txt --module udi:fixed/udi_fixed.so

# Without the file, the wait is named and ended. The line that is offered answers it.
expect 1 devgctl info --device memory --module fixed/devg-fixed.so
holds err 'waits for register 0x10000000, which stays 0x0'
holds err 'waited 3 seconds'
sed -n "s/.*such as '\(.*\)'/\1/p" err >offered.txt
expect 0 devgctl info --device memory:offered.txt --module fixed/devg-fixed.so
[ ! -s err ] || fail "a wait that was answered is reported: $(cat err)"

# Nor is a wait for the bit that an interrupt sets.
echo 'interrupt 5 10 0x10000000 0x1' >raised.txt
expect 0 devgctl info --device memory:raised.txt --module fixed/devg-fixed.so
[ ! -s err ] || fail "a wait for an interrupt is reported: $(cat err)"

# A driver that cannot move its picture, and whose one frame is not at offset 0.
mkdir placed
sed 's/\.width = width,/& .offset = 4096,/; s/= FRAME_BASE;/= FRAME_BASE - 4096;/
	s/size = FRAME_BYTES/& + 4096/' "$top_srcdir/tests/port/fixed/fixed.c" >placed/mode.c
expect 0 devgctl port placed -o placed/out
shows 0 --device memory:chip.txt --module placed/out/devg-placed.so
shows 0 --device memory:chip.txt --module udi:placed/out/udi_placed.so

# A driver that gives up by itself, and one that trusts a register not to be 0.
mkdir impatient
sed 's/^\twhile (!(\*(volatile.*/TROUBLE; while (0)/' "$top_srcdir/tests/port/fixed/fixed.c" >impatient/mode.c
register='*(volatile unsigned *)(uintptr_t)status'
trouble="$register = 4; for (int i = 0; i < 200; i++) $register;"
trouble+='slogf(8, 5, "no reset"); slogf(8, 5, "bad luck"); return -1'
# Optimised, it reaches the register with 32-bit addressing.
CFLAGS="${CFLAGS:-} -O2" expect 0 devgctl port impatient -o impatient/out -D "TROUBLE=$trouble"
expect 1 devgctl info --device memory --module impatient/out/devg-impatient.so
holds err "such as 'self-clear 0x10000000 0x4'"
holds err 'init failed: bad luck'
holds err ':   no reset$'
if [[ ${CFLAGS:-} != *-fsanitize* ]]; then
	expect 0 devgctl port impatient -o impatient/out -D "TROUBLE=return 24 / $register"
	ulimit -c 0
	expect 136 devgctl info --device memory --module impatient/out/devg-impatient.so
	holds err 'division by zero'
fi

# ---- The Raspberry Pi driver
cp -r --no-preserve=mode "$top_srcdir/examples/raspi" raspi
expect 0 devgctl port raspi -o pi
! grep -q 'may go wrong' out || fail "the example has warnings: $(cat out)"
pi=(--device qemu:raspi --module pi/devg-raspi.so)

expect 0 devgctl check "${pi[@]}"
! grep -i 'warn.*tabsize' out || fail "the code that port adds is blamed on the driver"

picture 800x480 # the size in raspi.conf, which the driver seeks in /etc/system/config
shows 0 "${pi[@]}" --trace
holds out '800x480@60.00'
holds err 'write32 mem 0x2000b8a0 <- '
holds err 'driver: raspi: 800x480 at 32 bits'
shows 0 "${pi[@]}" --format rgb888
shows 7 "${pi[@]}" --format rgb565
shows 0 "${pi[@]}" --via udi

picture 320x200
printf '# small\r\nxres=320,yres=200\r\n' >small.conf
shows 0 "${pi[@]}" --module-options small.conf
shows 0 --device qemu:raspi --module udi:pi/udi_raspi.so --module-options xres=320,yres=200
expect 1 devgctl info "${pi[@]}" --module-options absent.conf
holds err 'absent.conf: No such file'

# The UDI module has its properties within it too.
mkdir alone
cp pi/udi_raspi.so alone
shows 0 --device qemu:raspi --module udi:alone/udi_raspi.so --module-options small.conf

# ---- The same with a retrace interrupt and a monitor
cp -r --no-preserve=mode "$top_srcdir/tests/port/retrace" retrace
expect 0 devgctl port retrace -o second -I raspi --source raspi/mode.c --source raspi/mem.c \
	--source raspi/mailbox.c --source raspi/options.c
holds out '^    retrace.c:[0-9]+: InterruptAttach$'
second=(--device qemu:raspi --module second/devg-retrace.so)

# An EDID of four blocks, whose first timing is 640x480.
block() {
	local sum=0 byte
	for byte in "$@" $(yes 0 | head -n $((127 - $#))); do
		printf "\\$(printf %o "$byte")"
		sum=$((sum + byte))
	done
	printf "\\$(printf %o $((-sum & 255)))"
}
zeros() { yes 0 | head -n "$1" || true; }
{
	block 0 255 255 255 255 255 255 0 0x12 0xc7 $(zeros 8) 1 4 $(zeros 34) \
		0xd6 0x09 0x80 0xa0 0x20 0xe0 0x2d 0x10 0x10 0x60 0xa2 $(zeros 6) 0x18 $(zeros 54) 3
	for mark in 1 2 3; do block 0xff "$mark"; done
} >monitor.bin

expect 0 devgctl edid "${second[@]}" --monitor monitor.bin --raw
cmp out monitor.bin

picture 640x480
for route in "--module second/devg-retrace.so" "--module second/devg-retrace.so --via udi" \
	"--module udi:second/udi_retrace.so"; do
	# shellcheck disable=SC2086
	shows 0 --device qemu:raspi $route --monitor monitor.bin --trace
	holds err 'i2c2 0x50 read 128: 00 ff ff'
	holds err 'driver: retrace: pulse 0x5a'
	! grep -E 'cannot raise|MsgReceivev' err || fail "the pulse came from no real interrupt"
done
