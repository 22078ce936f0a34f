# devgctl list, info and modes, the common options, and modules that cannot be loaded.
. "$(dirname "$0")/../support/lib.sh"
need jq

expect 0 devgctl --version
holds out '^devgctl .* [0-9]+\.[0-9]+\.[0-9]+$'
expect 2 devgctl
expect 2 devgctl $'\e[2Jnone'
holds err 'unknown command .\\x1b\[2Jnone'
for command in $(devgctl --help | awk '/^  [a-z]+  / { print $1 }'); do
	expect 0 devgctl "$command" --help
	holds out "^  .*devgctl $command"
	expect 2 devgctl "$command" --no-such-option
	holds err 'no-such-option'
done

expect 0 devgctl help modes
holds out '^Usage: devgctl modes'
while IFS='|' read -r arguments words; do
	# shellcheck disable=SC2086
	expect 2 devgctl $arguments
	holds err "$words"
done <<'END'
--device soft info|a command has to come before '--device'
nonsense --version|unknown command
info --json -xy|unknown option -x$
info -é|unknown option -\\xc3$
info --json=1|--json takes no value
info --display|--display needs a value
END

expect 0 devgctl list --json
jq -se 'any(.name == "qemu:vga" and .module == "bochs") and
	any(.kind == "module" and .name == "soft")' out >/dev/null

expect 0 devgctl info --json --module-options layers=3,cursor=0
jq -se 'length == 2 and (.[1] | .display == 1 and (.planes | length) == 3 and
	.best_mode.width == 1920)' out >/dev/null

expect 0 devgctl modes --json --module-options max-clock-khz=100000
jq -se 'length > 3 and all(.pixel_clock_khz <= 100000)' out >/dev/null
expect 0 devgctl modes --module-options max-clock-khz=100000
holds out '1920x1080@60.00 .*preferred: the pixel clock is too high'
expect 0 devgctl modes --module-options memory-kib=4096
holds out '1920x1080@60.00 .*memory'

# Where no mode fits in the deepest format, all three commands take the same other one.
scarce=(--json --display 0 --module-options fixed-modes=1,memory-kib=700)
expect 0 devgctl info "${scarce[@]}"
holds out '"best_mode":\{"width":640,'
expect 0 devgctl modes "${scarce[@]}"
holds out '^\{"width":640,'
echo | expect 0 devgctl show "${scarce[@]}"
holds out '"width":640,.*"format":"rgb565"'
expect 0 devgctl info --module-options memory-kib=1048576
holds out ' 1024 MiB'

expect 0 devgctl show --mode 640x480 --trace --screenshot out.png
holds err '^trace: soft: mode.set_mode\(0, '

mkdir modules
echo 'not a library' >modules/devg-text.so
echo 'int unrelated;' | $CC -shared -fPIC -x c - -o modules/devg-empty.so
echo 'int absent(void); int devg_get_modefuncs(void) { return absent(); }' |
	$CC -shared -fPIC -x c - -o modules/devg-unlinked.so
echo 'int devg_get_modefuncs(void) { return 0; }' | $CC -shared -fPIC -x c - -o modules/devg-bare.so
export DEVG_MODULE_PATH=$PWD/absent:$PWD/modules
while IFS='|' read -r module words; do
	expect 1 devgctl info --module "$module"
	holds err "$words"
done <<'END'
./devg-absent.so|module absent: ./devg-absent.so: No such file
text|module text: .*devg-text.so
empty|module empty: .* does not export devg_get_modefuncs
modules/devg-unlinked.so|module unlinked: .*undefined symbol: absent
bare|module bare: its table has no init entry
END
expect 1 devgctl info --module-options nonsense=1
holds err 'module soft: init failed: .*nonsense'

# Broken modules are listed with their fault, and do not get in the way of a match.
expect 0 devgctl list
holds out '^empty .*does not export'
expect 0 devgctl info
[ ! -s err ] || fail "a module that is not wanted is spoken of: $(cat err)"
cp modules/devg-unlinked.so modules/devg-soft.so
expect 0 devgctl info
holds err "modules/devg-soft.so: undefined symbol: absent; a later folder's module of that name is used"
rm modules/devg-soft.so

expect 0 "$top_builddir/examples/picture"
expect 1 "$top_builddir/examples/picture" nowhere
holds err nowhere

. "$top_srcdir/tools/completion/devgctl"
completes() {
	COMP_LINE=$1 COMP_POINT=${#1}
	_devgctl devgctl
	[ "${COMPREPLY[*]}" = "$2" ] || fail "'$1' completes to '${COMPREPLY[*]}', not '$2'"
}
completes 'devgctl sh' show
completes 'devgctl show --scr' --screenshot
completes 'devgctl show --device qemu:ci' cirrus
completes 'devgctl show --module=sof' soft
completes 'devgctl show --format rgb' 'rgb888 rgb565'
completes 'devgctl info --device me' memory
completes 'devgctl timing --v' '--vic --video-rate'
completes 'devgctl timing --n' ''
completes 'devgctl port --o' --output
completes 'devgctl port --d' ''
