core_sources += base/error.c base/sized.c base/sort.c base/sort.h base/text.c base/util.h
