# SPDX-License-Identifier: MIT
# Registers reached by pointer, with whatever instructions the compilers choose, and under gdb.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"

test_trap=$top_builddir/tests/host/test-trap
[ "$(uname -m)" = x86_64 ] || skip "only x86-64 forwards such accesses"
grep -q 'define HAVE_ZYDIS' "$top_builddir/config.h" || skip "this build has no Zydis"
need gcc clang gdb

for compiler in gcc clang; do
	for options in -O0 -O1 -O2 -Os -O3 '-O3 -march=native'; do
		$compiler $options -shared -fPIC -I"$top_srcdir" -o patterns.so \
			"$top_srcdir/tests/host/trap-patterns.c"
		TRAP_PATTERNS=$PWD/patterns.so "$test_trap" compiled_code >out 2>&1 ||
			fail "$compiler $options: $(cat out)"
	done
done

# LeakSanitizer cannot work in a process that is being debugged.
ASAN_OPTIONS=detect_leaks=0 expect 0 gdb -nx -batch -iex 'set debuginfod enabled off' \
	-ex 'handle SIGSEGV nostop noprint pass' -ex 'break dvg_trap_unmap' -ex run -ex continue \
	--args "$test_trap" true_width
holds out 'Breakpoint 1, .*dvg_trap_unmap'
holds out 'exited normally'
