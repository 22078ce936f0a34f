# Timings, the mode walker and the chooser: all that firmware needs.
core_sources += modes/timing.c modes/timing.h modes/tables.c modes/cvt.c modes/gtf.c modes/ovt.c
core_sources += modes/choose.c modes/choose.h modes/edid/layout.c modes/edid/layout.h
core_sources += modes/edid/walk.c modes/edid/walk.h modes/edid/walk-cta.c modes/edid/walk-displayid.c

# The descriptive decoder.
core_sources += modes/edid/decode.c modes/edid/describe.c modes/edid/describe.h modes/edid/base.c
core_sources += modes/edid/descriptors.c modes/edid/check-modes.c modes/edid/size.c
core_sources += modes/edid/cta.c modes/edid/cta.h modes/edid/cta-audio.c modes/edid/cta-hdmi.c
core_sources += modes/edid/cta-vendor.c modes/edid/displayid.c modes/edid/vesa-extensions.c
core_sources += modes/edid/repair.c

EXTRA_PROGRAMS += bench/edid-decode-all
bench_edid_decode_all_LDADD = libcore.la
EXTRA_DIST += bench/edid.sh
bench_targets += bench-edid
bench-edid: bench/edid-decode-all$(EXEEXT) devgctl$(EXEEXT)
	@top_builddir='$(abs_top_builddir)' bash '$(abs_top_srcdir)/bench/edid.sh' || test $$? = 77
EXTRA_DIST += tests/modes/peer.sh tests/modes/peer-timings.awk tests/modes/peer-fields.awk
EXTRA_DIST += tests/modes/corpus.jq
test_sources += tests/modes/sample.c tests/modes/sample.h
test_helpers += tests/modes/write-samples
unit_tests += tests/modes/test-timing tests/modes/test-choose tests/modes/test-edid
tests_modes_test_choose_LDADD = $(unit_ldadd)
modes_scripts = tests/modes/timings-match-peer.sh tests/modes/corpus.sh tests/modes/commands.sh
if TOOLS
TESTS += $(modes_scripts)
endif
EXTRA_DIST += $(modes_scripts)
