unit_tests += tests/chips/test-chips tests/chips/test-registers tests/chips/test-windows
unit_tests += tests/chips/test-poll tests/chips/test-takeover
tests_chips_test_registers_SOURCES = tests/chips/test-registers.c chips/cirrus/timing.c \
	chips/exynos/timing.c chips/radeon/pll.c chips/radeon/timing.c chips/sm501/timing.c
EXTRA_DIST += tests/chips/commands.sh

if TOOLS
TESTS += tests/chips/commands.sh
endif

if HAVE_X86EMU
unit_tests += tests/chips/test-console tests/chips/test-vbe tests/chips/test-vbios
tests_chips_test_vbe_SOURCES = tests/chips/test-vbe.c tests/chips/rom.h chips/vesa/vbe.c
tests_chips_test_vbios_LDADD = $(unit_ldadd)
endif

EXTRA_PROGRAMS += bench/modeset
bench_modeset_LDADD = libdevg.la
bench_targets += bench-modeset

bench-modeset: bench/modeset$(EXEEXT) $(module_LTLIBRARIES)
	@bench/modeset$(EXEEXT)
