core_sources += layers/compose.h layers/format.c layers/format.h layers/rect.h
