# SPDX-License-Identifier: MIT
# Sourced after tests/support/lib.sh: builds for other CPUs, kept in cross/ of the build tree.

# The outer build's settings are for this CPU.
unset CC CFLAGS CPPFLAGS LDFLAGS
# libtool starts several times as fast in a small shell.
export CONFIG_SHELL=/bin/sh

# cross_configure NAME ARGUMENT...: sets $cross to that build's folder, which is this shell's alone
# until it ends or calls cross_release.
cross_configure() {
	local sources=$top_srcdir
	cross=$top_builddir/cross/$1
	shift
	mkdir -p "$cross"
	exec 9>"$cross.lock"
	flock 9
	# A source tree that has been configured in place cannot serve another build.
	if [ -e "$top_srcdir/config.status" ]; then
		sources=$cross-sources
		quietly make -C "$top_builddir" distdir distdir="$sources"
	fi
	[ "$(cat "$cross/arguments" 2>/dev/null)" != "$*" ] || return 0
	rm -rf "$cross"
	mkdir "$cross"
	(cd "$cross" && quietly "$sources/configure" "$@")
	echo "$*" >"$cross/arguments"
}

cross_release() {
	exec 9>&-
}

quietly() {
	"$@" >"$scratch/build.out" 2>&1 || fail "$*: $(tail -n 40 "$scratch/build.out")"
}

cross_make() {
	quietly make -C "$cross" -j"$(nproc)" "$@"
}

# build_firmware NAME ARGUMENT...
build_firmware() {
	need arm-none-eabi-gcc flock
	cross_configure "$@" --host=arm-none-eabi --enable-werror
	cross_make
}

# boot IMAGE: runs an example image to its end. Leaves what it printed in the file serial, and
# QEMU's screen in screen.ppm.
boot() {
	local machine=(-M vexpress-a9 -audiodev none,id=none -global pl041.audiodev=none) tenths
	[[ $1 != exynos* ]] || machine=(-M smdkc210 -smp 2)
	rm -f screen.ppm
	: >serial
	{
		for ((tenths = 0; tenths < 1800; tenths++)); do
			! grep -Eq '^(done|failed)' serial || break
			sleep 0.1
		done
		printf 'screendump screen.ppm\nquit\n'
	} | qemu-system-arm "${machine[@]}" -kernel "$cross/examples/firmware/$1.elf" -display none \
		-nic none -serial file:serial -monitor stdio >/dev/null 2>qemu.out || true
	grep -q '^done' serial || fail "$1 did not finish: $(cat serial qemu.out)"
}

# reported NAME: a figure that the last image printed.
reported() {
	sed -n "s/^$1: //p" serial
}
