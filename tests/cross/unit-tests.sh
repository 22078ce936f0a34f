# SPDX-License-Identifier: MIT
# Sourced by a test that has set $triplet and $emulator: the unit tests, built for another CPU by
# the project's own configure, pass under qemu-user.
. "$(dirname "$0")/../support/lib.sh"
. "$top_srcdir/tests/cross/lib.sh"
need "$triplet-gcc" "$emulator" flock

cunit=$top_builddir/cross/$triplet/cunit.o
cross_configure "$triplet" --host="$triplet" CFLAGS=-O0 PKG_CONFIG_LIBDIR=/nonexistent \
	CUNIT_CFLAGS="-I$top_srcdir/tests/cross" CUNIT_LIBS="-L${cunit%/*} -lcunit"
quietly "$triplet-gcc" -fPIC -c -o "$cunit" "$top_srcdir/tests/cross/cunit.c"
quietly "$triplet-ar" rc "${cunit%/*}/libcunit.a" "$cunit"

# These drive a system emulator, or decode the instructions of an x86.
left_out='chips/test-(chips|windows)|host/test-(qemu|trap)|udi-provider/test-chips'
# Emulated, these take minutes. They run if DEVG_TEST_EFFORT is set, as do all of the random scenes.
slow='modes/test-edid|layers/test-pixels|core/test-threads|fronts/|udi-env/test-round-trip'
slow+='|i2c/test-paste|udi-provider/test-(requests|trees)|fuzz/'
[ -n "${DEVG_TEST_EFFORT:-}" ] || left_out+="|$slow"
left_out+=${cannot_run:+|$cannot_run}
echo "left out: $left_out"
export DEVG_TEST_EFFORT=${DEVG_TEST_EFFORT:-0.02}
ulimit -c 0
cross_make all
mapfile -t programs < <(make -s -C "$cross" list-native-tests | grep -Ev "\.sh\$|$left_out")
cross_make "${programs[@]}"

libc=$("$triplet-gcc" -print-file-name=libc.so.6)
export QEMU_LD_PREFIX=${libc%/*}/.. top_builddir=$cross
cd "$cross"
failed=
for program in "${programs[@]}"; do
	status=0
	./libtool --mode=execute "$emulator" "$program" </dev/null >"$scratch/out" 2>&1 || status=$?
	echo "$program: $(tail -n 1 "$scratch/out")"
	[ $status = 0 ] || [ $status = 77 ] || { failed+=" $program" && cat "$scratch/out"; }
done
[ -z "$failed" ] || fail "on $triplet:$failed"
[[ ${programs[*]} == *tests/core/* ]] || fail "the core's tests did not run"
