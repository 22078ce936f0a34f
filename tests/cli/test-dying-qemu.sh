# However late its QEMU dies, a command names the cause and fails.
. "$(dirname "$0")/../support/lib.sh"
need qemu-system-x86_64 timeout

mkdir bin
cat >bin/qemu-system-x86_64 <<END
#!/bin/sh
echo \$\$ >qemu.pid
exec '$(command -v qemu-system-x86_64)' "\$@"
END
chmod +x bin/*
PATH=$PWD/bin:$PATH
cause='qemu-system-x86_64 died of signal 9'

# With no input, nothing else would end the show.
dies_while_showing() {
	local status=0
	rm -f held
	timeout 60 devgctl show --device qemu:vga --mode 640x480 "$@" </dev/null >held 2>err &
	until [ -s held ]; do
		kill -0 $! || fail "no picture: $(cat err)"
		sleep 0.02
	done
	kill -KILL "$(<qemu.pid)"
	wait $! || status=$?
	[ $status = 1 ] || fail "show $* exited with $status: $(cat err)"
	holds err "$cause"
}
dies_while_showing
dies_while_showing --via udi

# The module kills QEMU in an entry that comes late, and never touches a register.
killer=(--device qemu:bochs-display --module "$top_builddir/tests/check/.libs/devg-broken.so")
expect 1 devgctl info "${killer[@]}" --module-options kill.layer-query,displays=1,layers=2
holds err "$cause"
expect 1 devgctl check "${killer[@]}" --module-options kill.dpms,displays=1,layers=2 --rule dpms
holds err "$cause"

echo 'not a program' >bin/qemu-system-x86_64
expect 1 devgctl info --device qemu:vga
holds err '/bin/qemu-system-x86_64 could not be run: Exec format error'
