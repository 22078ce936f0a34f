fronts_rig_sources = tests/fronts/rig.c tests/fronts/rig.h $(watched_sources)

unit_tests += tests/fronts/test-beos tests/fronts/test-visual
tests_fronts_test_beos_SOURCES = tests/fronts/test-beos.c $(fronts_rig_sources) $(desktop_sources)
tests_fronts_test_beos_CPPFLAGS = $(beos_cppflags)
tests_fronts_test_beos_LDADD = libdevg-beos.la $(LDADD) -lm
tests_fronts_test_visual_SOURCES = tests/fronts/test-visual.c $(fronts_rig_sources) \
	$(terminal_sources)
tests_fronts_test_visual_CPPFLAGS = $(visual_cppflags)
tests_fronts_test_visual_LDADD = libdevg-visual.la $(LDADD) -lpthread -ldl

TESTS += tests/fronts/examples.sh
EXTRA_DIST += tests/fronts/examples.sh
