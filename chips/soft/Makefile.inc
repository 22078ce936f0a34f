soft_sources = chips/soft/cursor.c chips/soft/layers.c chips/soft/memory.c chips/soft/modes.c \
	chips/soft/options.c chips/soft/query.c chips/soft/scanout.c chips/soft/soft.c \
	chips/soft/soft.h $(soft_monitor_sources)

if HOSTED
module_LTLIBRARIES += devg-soft.la
endif
devg_soft_la_SOURCES = $(soft_sources)
devg_soft_la_CPPFLAGS = $(public_cppflags)
devg_soft_la_LDFLAGS = $(module_ldflags)
devg_soft_la_LIBADD = libdevg.la

unit_tests += tests/soft/test-soft
tests_soft_test_soft_SOURCES = tests/soft/test-soft.c $(soft_sources) $(random_scene_sources)
tests_soft_test_soft_CPPFLAGS = $(AM_CPPFLAGS) -DDEVG_STATIC_MODULE=soft
tests_soft_test_soft_LDADD = $(unit_ldadd)
