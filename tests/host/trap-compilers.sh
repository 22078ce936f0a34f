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

# Steps over accesses, which puts a breakpoint on each, and still wants the right result.
gcc -O0 -g -shared -fPIC -I"$top_srcdir" -o patterns.so "$top_srcdir/tests/host/trap-patterns.c"
cat >commands <<-END
	handle SIGSEGV nostop noprint pass
	set breakpoint pending on
	break single_registers if (long)chip < 0x80000000 && (long)chip >= 0x40000000
	run
	next 4
	next
	backtrace 1
	delete
	continue
END
# LeakSanitizer cannot work in a process that is being debugged.
TRAP_PATTERNS=$PWD/patterns.so ASAN_OPTIONS=detect_leaks=0 expect 0 \
	"$top_builddir/libtool" --mode=execute \
	gdb -nx -batch -iex 'set debuginfod enabled off' -x commands --args "$test_trap" compiled_code
holds out 'received signal SIGTRAP'
holds out '^#0 .*single_registers'
holds out 'exited normally'
