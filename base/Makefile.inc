core_sources += base/error.c base/sized.c base/text.c base/util.h
