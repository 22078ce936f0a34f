# One non-recursive build. Each folder adds to the variables below in its own Makefile.inc.
ACLOCAL_AMFLAGS = -I m4

moduledir = $(libdir)/devgkit

public_cppflags = -I$(top_srcdir)/include -I$(top_srcdir)/include/udi
AM_CPPFLAGS = -include config.h -D_GNU_SOURCE -I$(top_srcdir) $(public_cppflags) \
	-DDEVG_MODULE_DIR='"$(moduledir)"' -DDEVG_DATA_DIR='"$(pkgdatadir)"' \
	-DDEVG_LIB_DIR='"$(libdir)"' -DDEVG_INCLUDE_DIR='"$(pkgincludedir)"' \
	$(LIBPCI_CFLAGS) $(PNG_CFLAGS) $(JSON_CFLAGS) $(CUNIT_CFLAGS) $(PIXMAN_CFLAGS:-I%=-isystem %)
AM_CFLAGS = -std=c11 $(WARN_CFLAGS) $(FIRMWARE_CFLAGS)

library_ldflags = -version-info 0:0:0 -no-undefined
module_ldflags = -module -avoid-version -shared -no-undefined -export-symbols-regex '^devg_'
# A module that the tests load and that is never installed.
test_module_ldflags = $(module_ldflags) -rpath $(abs_builddir)

# Programs without an LDADD of their own are tests of the public interface.
LDADD = libtest.la $(udi_ldadd)
# Tests of internals hold the library's objects instead, and so load no module.
unit_ldadd = libtest.la libcore.la

core_sources =
hosted_sources =
hosted_libs = -lpthread -ldl
test_sources =
unit_tests =
test_helpers =
# Those of TESTS that make a build of their own, such as for another CPU.
foreign_tests =
bench_targets =

lib_LTLIBRARIES = libdevg.la
module_LTLIBRARIES =
noinst_LTLIBRARIES =
check_LTLIBRARIES =
bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
TESTS =
pkgconfig_DATA = devgkit.pc
devgctl_SOURCES =
devgctl_LDADD =
BUILT_SOURCES =
CLEANFILES = $(EXTRA_PROGRAMS)
clean_folders =
EXTRA_DIST = LICENSE bootstrap libdevg.map scripts

include include/Makefile.inc
include base/Makefile.inc
include modes/Makefile.inc
include i2c/Makefile.inc
include layers/Makefile.inc
include cursor/Makefile.inc
include devg/Makefile.inc
include devg/helpers/Makefile.inc
include host/Makefile.inc
include chips/Makefile.inc
include udi-adapter/Makefile.inc
include compat/Makefile.inc
include tools/Makefile.inc
include examples/Makefile.inc
include docs/Makefile.inc
include man/Makefile.inc
include tests/Makefile.inc

noinst_LTLIBRARIES += libcore.la
if HOSTED
libcore_la_SOURCES = $(core_sources) $(hosted_sources)
libcore_la_LIBADD = $(hosted_libs)
else
libcore_la_SOURCES = $(core_sources) $(bare_sources)
endif

# First in lib_LTLIBRARIES, because libtool relinks the others against it as it installs them.
libdevg_la_SOURCES =
libdevg_la_LIBADD = libcore.la
libdevg_la_LDFLAGS = -version-info 0:0:0 -Wl,--version-script=$(srcdir)/libdevg.map
EXTRA_libdevg_la_DEPENDENCIES = libdevg.map

clean-local:
	rm -rf $(clean_folders)

# Without this, libraries under /usr/local are not found until the loader's cache is next rebuilt.
install-data-hook:
	@if test -z "$(DESTDIR)" && test "$(libdir)" = /usr/local/lib; then \
		PATH="$$PATH:/sbin" ldconfig || echo "Run ldconfig as root before using the libraries."; \
	fi

bench: all
	@for target in $(bench_targets); do $(MAKE) --no-print-directory $$target || exit; done

ABI_BASE = HEAD
abi-check:
	$(srcdir)/scripts/abi-check $(srcdir) $(ABI_BASE)

list-native-tests:
	@printf '%s\n' $(filter-out $(foreign_tests),$(TESTS))

.PHONY: list-native-tests abi-check bench $(bench_targets)
