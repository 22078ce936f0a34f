# devgctl udi, on the built-in provider and on one that is loaded from a file.
. "$(dirname "$0")/../support/lib.sh"
need jq

# check FILTER: the filter is true of the array of the objects in `out`.
check() {
	jq -es "def unit(\$kind; \$n): .[] | select(.kind == \$kind and .index == \$n);
		def property(\$name): .properties[] | select(.name == \$name); $1" out >/dev/null ||
		fail "not true: $1"
}

expect 0 devgctl udi --set c0.WIDTH=800 --set c0.height=600
holds out '^connector 0$'
holds out '^  ENABLE +0 \(disabled\) +0\.\.2$'
holds out '^  STOCK_FORMAT +2 \(B8G8R8X8\)'
holds out '^  buffer 0: 800x600 entries of 32 bits, readable, writable$'
holds out '^ +0  RGB @[0-9]+, @[0-9]+, @[0-9]+$'
holds out '^engine 9: like engine 8, but$'
expect 0 devgctl udi --all --display 0
[ "$(grep -c 'operator tree' out)" = 17 ] || fail "--all leaves trees out"

expect 0 devgctl udi --json --module-options displays=1 --set e1.FORMAT=nv12 --set e1.WIDTH=33 --set e1.TRANSLATEX=-5
check 'length == 18'
check 'unit("engine"; 1) | [.buffers[] | [.width, .height, .bits]] | sort == [[17, 32, 16], [33, 64, 8]]'
check 'unit("engine"; 1) | (.tree | length) == property("OPERATOR_COUNT").value'
check 'unit("engine"; 1) | property("TRANSLATEX").value == -5'
check 'unit("engine"; 1) | property("INPUT").range == [{first: -1, last: 0, step: 1}]'
check 'unit("engine"; 16).tree[0].name == "ALPHA"'

expect 0 devgctl udi --json --module-options displays=2 --display 1
check '[.[].index] == [1] + [range(17; 34)]'

# A devg module that was built into a UDI driver gets its options.
driver=udi:$top_builddir/tests/udi-provider/.libs/soft-udi.so
expect 0 devgctl udi --json --module-options displays=2,layers=1
mv out built-in
expect 0 devgctl udi --json --module-options displays=2,layers=1 --module "$driver"
cmp out built-in || fail "the loaded provider differs from the built-in one"
expect 1 devgctl udi --module-options no-such-option=1 --module "$driver"
holds err 'no-such-option'

expect 1 devgctl udi --set c0.WIDTH=0
holds err 'c0.WIDTH=0.*NOT_UNDERSTOOD.*out of range'
expect 1 devgctl udi --set c0.WIDTH=64 --set c0.ENABLE=1 --set e0.SOURCE_X=64
holds err 'NOT_UNDERSTOOD.*source'
expect 1 devgctl udi --set e99.WIDTH=1
holds err 'no engine 99'
expect 1 devgctl udi --display 3
holds err 'no connector 3'
expect 1 devgctl udi --screenshot none.png
holds err 'no mode'
[ ! -e none.png ] || fail "a failure left a file"
for setting in WIDTH=5 c0.WIDTH x0.WIDTH=5 c0.DEPTH=5 e0.FORMAT=jpeg e256.WIDTH=5; do
	expect 2 devgctl udi --set "$setting"
done
expect 0 devgctl udi --help
holds out '^Examples:'
