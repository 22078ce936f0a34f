if TOOLS
check_LTLIBRARIES += tests/check/devg-broken.la
TESTS += tests/check/faults.sh tests/check/command.sh tests/check/modules.sh
endif
EXTRA_DIST += tests/check/faults.sh tests/check/command.sh tests/check/modules.sh \
	tests/check/small-monitor.txt
tests_check_devg_broken_la_SOURCES = tests/check/broken.c $(soft_sources)
tests_check_devg_broken_la_CPPFLAGS = $(public_cppflags) -D_GNU_SOURCE -DDEVG_STATIC_MODULE=soft
tests_check_devg_broken_la_LDFLAGS = $(test_module_ldflags)
tests_check_devg_broken_la_LIBADD = libdevg.la
