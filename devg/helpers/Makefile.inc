core_sources += devg/helpers/helpers.h devg/helpers/general.c devg/helpers/inout.c
core_sources += devg/helpers/irq.c devg/helpers/linear.c devg/helpers/mapping.c
core_sources += devg/helpers/pci-access.c devg/helpers/pool.c devg/helpers/settings.c
core_sources += devg/helpers/translate.c devg/helpers/ffb.h devg/helpers/ffb-context.c
core_sources += devg/helpers/ffb-core.c devg/helpers/ffb-paint.c

unit_tests += tests/helpers/test-helpers
tests_helpers_test_helpers_LDADD = $(unit_ldadd)
if HAVE_PIXMAN
unit_tests += tests/helpers/test-ffb
tests_helpers_test_ffb_LDADD = $(LDADD) $(PIXMAN_LIBS)
endif
