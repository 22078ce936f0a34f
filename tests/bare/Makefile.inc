# The library as firmware has it, but for this CPU.
check_LTLIBRARIES += libbare.la
libbare_la_SOURCES = $(core_sources) $(bare_sources) devg/inspect.c

unit_tests += tests/bare/test-bare
tests_bare_test_bare_SOURCES = tests/bare/test-bare.c examples/firmware/flush.c $(soft_sources)
tests_bare_test_bare_CPPFLAGS = $(AM_CPPFLAGS) -DDEVG_STATIC_MODULE=soft
tests_bare_test_bare_LDADD = libtest.la libbare.la -lpthread
