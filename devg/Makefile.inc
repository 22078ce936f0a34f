core_sources += devg/context.c devg/context.h
