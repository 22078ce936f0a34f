core_sources += layers/compose.h layers/format.c layers/format.h layers/rect.c layers/rect.h

core_sources += layers/blend.c layers/blend.h layers/compose.c layers/convert.c layers/convert.h \
	layers/pixel.h layers/quantize.c layers/quantize.h layers/sample.c layers/sample.h \
	layers/simd.h layers/avx2.c layers/avx2.h layers/avx2-formats.c layers/neon.c

core_sources += layers/damage.c layers/damage.h layers/fit.c layers/plan.c layers/plan.h \
	layers/state.c layers/state.h

random_scene_sources = tests/layers/random-scene.c tests/layers/random-scene.h

unit_tests += tests/layers/test-pixels
tests_layers_test_pixels_SOURCES = tests/layers/test-pixels.c $(random_scene_sources)
tests_layers_test_pixels_LDADD = $(unit_ldadd)

test_helpers += tests/layers/compare-kernels
tests_layers_compare_kernels_SOURCES = tests/layers/compare-kernels.c $(random_scene_sources)
tests_layers_compare_kernels_LDADD = libcore.la
TESTS += tests/layers/kernels.sh tests/layers/kernels-cross.sh
foreign_tests += tests/layers/kernels-cross.sh
EXTRA_DIST += tests/layers/kernels.sh tests/layers/kernels-cross.sh tests/layers/least-host.c

EXTRA_PROGRAMS += bench/cursor
bench_cursor_LDADD = libdevg.la
bench_targets += bench-compose

if HAVE_PIXMAN
unit_tests += tests/layers/test-pixman
tests_layers_test_pixman_SOURCES = tests/layers/test-pixman.c $(random_scene_sources)
tests_layers_test_pixman_LDADD = $(unit_ldadd) $(PIXMAN_LIBS)
endif

EXTRA_PROGRAMS += bench/compose
bench_compose_SOURCES = bench/compose.c bench/compose.h bench/compose-peers.c
bench_compose_LDADD = libcore.la $(PIXMAN_LIBS) $(YUV_LIBS)

bench-compose: bench/cursor$(EXEEXT) devg-soft.la
	@if test -n '$(PIXMAN_LIBS)' && test -n '$(YUV_LIBS)'; then \
		$(MAKE) -s bench/compose$(EXEEXT) && bench/compose; \
	else \
		echo 'SKIPPED: comparing the compositor needs pixman and libyuv'; \
	fi
	@bench/cursor
