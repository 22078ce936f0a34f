TEST_EXTENSIONS = .sh
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = export top_srcdir='$(abs_top_srcdir)' top_builddir='$(abs_top_builddir)' \
	CC='$(CC)' CFLAGS='$(CFLAGS)' LDFLAGS='$(LDFLAGS)';

check_LTLIBRARIES += libtest.la
libtest_la_SOURCES = tests/support/harness.c tests/support/harness.h \
	tests/support/device.c tests/support/device.h $(test_sources)
libtest_la_LIBADD = $(CUNIT_LIBS) -lm
EXTRA_DIST += tests/support/lib.sh

# An installation for the tests. Libtool takes libraries away while it relinks them, so this is made
# when nothing else links or runs.
check_DATA = stage.stamp
stage.stamp: $(lib_LTLIBRARIES) $(module_LTLIBRARIES) $(bin_PROGRAMS) $(HEADERS) $(DATA) \
		$(check_LTLIBRARIES) $(check_PROGRAMS)
	$(AM_V_GEN)rm -rf stage && $(MAKE) -j1 install DESTDIR="$(abs_builddir)/stage" >stage.log 2>&1 \
		|| { tail stage.log; false; }
	@touch $@
CLEANFILES += stage.stamp stage.log
clean_folders += stage

# C tests go in unit_tests, and programs that tests merely run in test_helpers.
TESTS += $(unit_tests)
check_PROGRAMS += $(unit_tests) $(test_helpers)

unit_tests += tests/abi/test-driver-abi tests/abi/test-udi-abi
unit_tests += tests/base/test-text

include tests/core/Makefile.inc
include tests/cli/Makefile.inc
include tests/fuzz/Makefile.inc
include tests/fronts/Makefile.inc
