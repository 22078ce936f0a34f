core_sources += layers/compose.h layers/format.c layers/format.h layers/rect.h

core_sources += layers/blend.c layers/blend.h layers/compose.c layers/convert.c layers/convert.h \
	layers/pixel.h layers/quantize.c layers/quantize.h layers/sample.c layers/sample.h \
	layers/simd.h layers/simd-avx2.c layers/simd-neon.c
dist_doc_DATA += docs/pixels.md

core_sources += layers/damage.c layers/damage.h layers/fit.c layers/plan.c layers/plan.h \
	layers/state.c layers/state.h
