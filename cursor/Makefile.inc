core_sources += cursor/image.c cursor/image.h
