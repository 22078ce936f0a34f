core_sources += modes/choose.h
