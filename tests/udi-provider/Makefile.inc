provider_rig = tests/udi-provider/rig.c tests/udi-provider/rig.h
unit_tests += tests/udi-provider/test-requests tests/udi-provider/test-extensions \
	tests/udi-provider/test-trees tests/udi-provider/test-chips
tests_udi_provider_test_chips_SOURCES = tests/udi-provider/test-chips.c $(provider_rig)
tests_udi_provider_test_chips_LDADD = libtest.la $(udi_ldadd)
tests_udi_provider_test_requests_SOURCES = tests/udi-provider/test-requests.c $(provider_rig)
tests_udi_provider_test_requests_LDADD = libtest.la $(udi_ldadd)
tests_udi_provider_test_extensions_SOURCES = tests/udi-provider/test-extensions.c $(provider_rig)
tests_udi_provider_test_extensions_LDADD = libtest.la $(udi_ldadd) -lpthread
tests_udi_provider_test_trees_SOURCES = tests/udi-provider/test-trees.c $(provider_rig) \
	tests/udi-provider/evaluator.c tests/udi-provider/evaluator.h
tests_udi_provider_test_trees_LDADD = libtest.la $(udi_ldadd)

if TOOLS
TESTS += tests/udi-provider/command.sh tests/udi-provider/client.sh
check_LTLIBRARIES += tests/udi-provider/soft-udi.la
endif
EXTRA_DIST += tests/udi-provider/command.sh tests/udi-provider/client.sh
tests_udi_provider_soft_udi_la_SOURCES = tests/udi-provider/soft-udi.c $(soft_sources)
tests_udi_provider_soft_udi_la_CPPFLAGS = $(AM_CPPFLAGS) -DDEVG_STATIC_MODULE=soft
tests_udi_provider_soft_udi_la_LDFLAGS = -module -avoid-version -shared -rpath $(abs_builddir)
tests_udi_provider_soft_udi_la_LIBADD = $(udi_ldadd)
