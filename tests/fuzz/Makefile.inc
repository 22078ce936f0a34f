# The targets, and the parsers that the libraries do not hold.
fuzz_sources = tests/fuzz/fuzz.c tests/fuzz/fuzz.h tests/fuzz/host.c tests/fuzz/ddc.c \
	tests/fuzz/edid.c tests/fuzz/memory-file.c tests/fuzz/options.c tests/fuzz/paste.c \
	tests/fuzz/pio.c tests/fuzz/requests.c tests/fuzz/rom.c tests/fuzz/tree.c \
	tests/fuzz/provider.c tests/fuzz/udiprops.c $(env_rig) chips/radeon/pll.c chips/vesa/vbe.c $(edid_input_sources) \
	tools/common/cli.c tools/ddc/features.c tools/edid/json.c tools/edid/overview.c tools/edid/report.c \
	tools/edid/text.c tools/edid/vendors.c tools/common/files.c tools/common/json.c tools/common/json-mode.c \
	tools/common/mode-text.c tools/common/picture.c tools/show/layer.c tools/udi/names.c tools/udi/print.c \
	tools/udi/read.c tests/fuzz/port.c $(port_parser_sources)
fuzz_ldadd = tests/fuzz/libsoft.la libtest.la libudi.la libcore.la $(PNG_LIBS) $(JSON_LIBS) -lm
fuzz_ldflags = -Wl,--wrap=devg_host_alloc,--wrap=devg_host_event_wait \
	-Wl,--wrap=devg_host_sleep_ns,--wrap=devg_host_time_ns

check_LTLIBRARIES += tests/fuzz/libsoft.la
tests_fuzz_libsoft_la_SOURCES = $(soft_sources)
tests_fuzz_libsoft_la_CPPFLAGS = $(public_cppflags) -DDEVG_STATIC_MODULE=soft

if TOOLS
unit_tests += tests/fuzz/test-targets
endif
tests_fuzz_test_targets_SOURCES = tests/fuzz/test-targets.c $(fuzz_sources)
tests_fuzz_test_targets_LDADD = $(fuzz_ldadd)
tests_fuzz_test_targets_LDFLAGS = $(fuzz_ldflags)

EXTRA_PROGRAMS += tests/fuzz/fuzzer
tests_fuzz_fuzzer_SOURCES = tests/fuzz/libfuzzer.c $(fuzz_sources)
tests_fuzz_fuzzer_LDADD = $(fuzz_ldadd)
tests_fuzz_fuzzer_LDFLAGS = $(fuzz_ldflags) -fsanitize=fuzzer

EXTRA_DIST += tests/fuzz/run
.PHONY: fuzz
fuzz:
	+@bash $(srcdir)/tests/fuzz/run

if TOOLS
test_helpers += bench/scaling
TESTS += bench/scaling.sh tests/fuzz/limits.sh
# Sanitizers work neither under valgrind nor under a cap on the address space.
foreign_tests += bench/scaling.sh tests/fuzz/limits.sh
bench_targets += bench-scaling
endif
bench_scaling_SOURCES = bench/scaling.c bench/scaling.h bench/scaling-inputs.c $(env_rig) \
	$(edid_input_sources) tools/common/cli.c tools/edid/report.c tools/common/files.c \
	$(port_parser_sources) tools/port/disk.c tools/common/json.c
bench_scaling_LDADD = libtest.la libudi.la libcore.la $(JSON_LIBS) -lm
EXTRA_DIST += bench/scaling.sh tests/fuzz/limits.sh
bench-scaling: bench/scaling$(EXEEXT)
	@top_builddir='$(abs_top_builddir)' bash '$(abs_top_srcdir)/bench/scaling.sh' || test $$? = 77
