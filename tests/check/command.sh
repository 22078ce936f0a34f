# The options and output of devgctl check, and what it leaves behind.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"
need jq

broken=(devgctl check --module "$top_builddir/tests/check/.libs/devg-broken.so" --module-options)
small=displays=1,layers=2

# ---- Choosing rules and displays
expect 0 devgctl check --list --rule 'list-*' --skip list-size
[ "$(awk '{ printf "%s ", $1 }' out)" = "list-end list-numbers list-stable list-paging " ] || fail "$(cat out)"
for rule in $(devgctl check --list --json | jq -r .rule); do
	grep -Eq "^\.It Cm (.* )?$rule( |$)" "$top_srcdir/man/devgctl-check.1" || fail "the manual lacks $rule"
done
expect 0 devgctl check --json --rule tabsize,list-end
[ "$(jq -j '"\(.rule):\(.display) "' out)" = "tabsize:0 list-end:0 list-end:1 " ] || fail "$(cat out)"
expect 0 devgctl check --json --rule list-end --display 1
[ "$(jq .display out)" = 1 ] || fail "$(cat out)"
expect 3 "${broken[@]}" unlock,$small --rule unlock
expect 3 "${broken[@]}" relock,$small --rule relock
expect 0 "${broken[@]}" unlock,$small --rule fini

# ---- Wrong usage, and what cannot be checked
for options in '--rule nothing' '--rule init,' '--skip *' '--timeout 0' '--tap --json' extra; do
	(set -f; expect 2 devgctl check $options)
done
expect 1 devgctl check --module absent
holds err 'no devg-absent.so'
[ ! -s out ] || fail "results without a module: $(cat out)"
expect 1 devgctl check --tap --module-options layers=99
holds err 'init failed'
holds out '^Bail out!'
expect 1 devgctl check --display 2
holds err 'no display 2'

# ---- Warnings, skips and gates
expect 0 "${broken[@]}" init.zero,$small --rule init
holds out '^WARN +init'
expect 3 "${broken[@]}" init.zero,$small --rule init --strict
expect 0 "${broken[@]}" blind,$small --rule 'pixels-*' --tap
[ "$(grep -c '^ok .* # SKIP the device gives no screen dump' out)" = 9 ] || fail "$(cat out)"
expect 0 "${broken[@]}" blind,$small --rule pixels-formats --via udi
holds out '^skip +pixels-formats'
expect 3 "${broken[@]}" set-mode,$small --rule dpms
holds out '^FAIL +set-mode'
holds out '^skip +dpms +needs the rule set-mode'

# A restart clears as much shared memory as the framework gives, and no more.
expect 0 "${broken[@]}" roomy,$small --rule restart --trace
holds out '^ok +restart'
holds err "^shmem has $(awk '$2 == "LEAST_SHMEM_BYTES" { print $3 }' "$top_srcdir/tools/check/life.c") bytes"

# One fault fails one rule, however many meet it.
expect 3 "${broken[@]}" retrace-counter.crash,$small --rule 'retrace-*,i2c'
holds out '^FAIL +retrace-counter'
holds out '^skip +retrace-wait +wait_vsync does not return; see retrace-counter'
holds out '^ok +i2c'

# ---- Through UDI, a fault of the chip's module is still found, and named
expect 3 "${broken[@]}" unlock,$small --via udi --rule unlock
holds out "broken's layer_update_end"
expect 3 "${broken[@]}" init.crash,$small --via udi
holds out "broken's init\(\) crashed"

# ---- What a module prints stays text
expect 3 "${broken[@]}" bad-layer.exit,$small --rule bad-layer,fini --tap --trace
[ "$(grep -vc '^#' out)" = 4 ] || fail "not a version, two results and a plan: $(cat out)"
holds out '^not ok 1 - bad-layer'
holds out '^1\.\.2$'
holds err '^ok 99 \\x1b\[2J\\xff'
expect 3 "${broken[@]}" bad-layer.exit,$small --rule bad-layer
holds out 'it last printed: ok 99 \\x1b\[2J\\xff'

# ---- A slow reader of the trace is no hang of the module's
"${broken[@]}" chatty,$small --rule set-mode --trace --timeout 2 2>&1 >paged | (sleep 2.5; cat >/dev/null) &
pager=$!

# ---- show goes on to the next format when a listed one cannot be set
echo | expect 0 devgctl show "${broken[@]:2}" every-mode.deep,$small --mode 640x480
holds err 'set_mode failed.*; trying rgb888'
holds out '^Mode .* rgb565'

# ---- No process outlives the command
need qemu-system-x86_64
family() {
	local child
	for child in $(cat /proc/"$1"/task/*/children 2>/dev/null); do
		echo "$child"
		family "$child"
	done
}

# By name, as libtool's wrapper has children too.
runs_qemu() {
	local process
	for process; do
		! grep -qs ^qemu /proc/"$process"/comm || return 0
	done
	return 1
}

# ends STATUS TIMEOUT [SIGNAL]: a module hangs with QEMU running, until the timeout or the signal.
ends() {
	local status=0 processes= process
	"${broken[@]}" fini.hang,$small --device qemu:bochs-display --rule fini \
		--timeout "$2" >out 2>err &
	until runs_qemu $processes; do
		kill -0 $! || fail "the command ended before QEMU was seen: $(cat err)"
		sleep 0.05
		processes=$(family $!)
	done
	[ -z "${3:-}" ] || kill -"$3" $!
	wait $! || status=$?
	[ $status = "$1" ] || fail "status $status after ${3:-a timeout}: $(cat err)"
	for process in $processes; do
		[ ! -e /proc/"$process" ] || fail "process $process is left after ${3:-a timeout}"
	done
}
ends 3 2
ends 1 600 TERM
holds err 'stopped by signal 15'

wait $pager || fail "behind a slow reader: $(cat paged)"
holds paged '^ok +set-mode'
