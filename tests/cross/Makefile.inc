cross_tests = tests/cross/images.sh tests/cross/symbols.sh tests/cross/32-bit.sh \
	tests/cross/big-endian.sh
TESTS += $(cross_tests)
foreign_tests += $(cross_tests)
EXTRA_DIST += $(cross_tests) tests/cross/lib.sh tests/cross/unit-tests.sh tests/cross/cunit.c \
	tests/cross/CUnit/Basic.h tests/cross/CUnit/CUnit.h bench/firmware.sh bench/firmware-sizes.awk

bench_targets += bench-firmware
bench-firmware:
	@top_builddir='$(abs_top_builddir)' bash '$(abs_top_srcdir)/bench/firmware.sh' || test $$? = 77

clean_folders += cross
