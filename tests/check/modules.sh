# Every module of the project passes devgctl check, warnings included, directly and through UDI.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"
need qemu-system-x86_64 qemu-system-arm qemu-system-ppc jq make nm

# shellcheck disable=SC2086
${CC:-cc} ${CFLAGS:-} -shared -fPIC -o devg-minimal.so "$top_srcdir/examples/minimal/minimal.c" \
	-I"$top_srcdir/include" -L"$top_builddir/.libs" -ldevg
cp -r --no-preserve=mode "$top_srcdir/examples/raspi" "$top_srcdir/tests/port/retrace" .
expect 0 devgctl port raspi -o pi
expect 0 devgctl port retrace -o pi2 -I raspi --source raspi/mode.c --source raspi/mem.c \
	--source raspi/mailbox.c --source raspi/options.c
cp "$top_builddir/examples/udi-bochs/.libs/udi-bochs.so" "$top_srcdir/tests/check/small-monitor.txt" .

# A rule that has to be run rather than skipped, and the options.
one=--module-options=retrace-hz=200,displays=1
small="--monitor small-monitor.txt $one" # 160x120, for where the size of the screen is no matter
cat >cases <<END
pixels-chromakey --module-options=retrace-hz=200,layers=2
pixels-flip $one,layers=0,fixed-modes=1,memory-kib=4096
pixels-formats $one,layers=0,cursor=0,retrace=0,dpms=0,gamma=0,flip=0
pixels-layers $small,layers=3,formats=argb8888+rgb565,scale=none,blend=none,keys=none,adjust=none,edges=none,order=0
pixels-layers $small,layers=2,formats=argb8888,viewport=none,disable=0,slow-memory=1
pixels-layers $small,layers=2,formats=argb8888,layer1.max-width=128,layer1.min-height=16,max-upscale=2
pixels-palette --device qemu:vga
pixels-flip --device qemu:bochs-display
pixels-palette --device qemu:cirrus
pixels-palette --device qemu:radeon
pixels-palette --device qemu:sm501
pixels-palette --device qemu:vga --module vesa
pixels-blending --device qemu:exynos
pixels-flip --device qemu:vexpress
pixels-formats --device qemu:bochs-display --module ./devg-minimal.so
pixels-flip --device qemu:raspi --module pi/devg-raspi.so
retrace-counter --device qemu:raspi --module pi2/devg-retrace.so
END
sed 's/$/ --via udi/' cases >again
cat again - >>cases <<END
pixels-layers $one,extensions=off --via udi
pixels-formats --device qemu:vga --module udi:./udi-bochs.so
pixels-flip --device qemu:raspi --module udi:pi/udi_raspi.so
END

passes() {
	local name=$1 rule=$2
	shift 2
	devgctl check --strict --json --timeout 60 "$@" >"$name.json" 2>"$name.err" &&
		grep -Fq "{\"rule\":\"$rule\",\"status\":\"pass\"" "$name.json" ||
		echo "$*: $(cat "$name.err"; jq -c --arg rule "$rule" \
			'select(.status == "fail" or .rule == $rule) | [.rule, .findings[].message]' "$name.json")" >>failures
}

count=0
while read -ra words; do
	[ "$(jobs -rp | wc -l)" -lt 4 ] || wait -n
	count=$((count + 1))
	passes $count "${words[@]}" &
done <cases
wait
[ ! -e failures ] || fail "$(cat failures)"
