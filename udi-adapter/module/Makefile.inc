udi_sources += \
	udi-adapter/module/extended-commands.c udi-adapter/module/extended-layers.c \
	udi-adapter/module/extended-memory.c udi-adapter/module/extended-modes.c \
	udi-adapter/module/extended-monitor.c udi-adapter/module/extended.c \
	udi-adapter/module/extended.h udi-adapter/module/formats.c \
	udi-adapter/module/layout.c udi-adapter/module/layout.h \
	udi-adapter/module/modes.c udi-adapter/module/module.c udi-adapter/module/module.h \
	udi-adapter/module/plain-cursor.c udi-adapter/module/plain-engines.c \
	udi-adapter/module/plain-layers.c udi-adapter/module/plain-pixels.c \
	udi-adapter/module/plain-properties.c udi-adapter/module/plain-sizes.c \
	udi-adapter/module/plain.c udi-adapter/module/plain.h udi-adapter/module/tree.c

if HOSTED
module_LTLIBRARIES += devg-udi.la
endif
devg_udi_la_SOURCES = udi-adapter/module/devg-udi.c
devg_udi_la_CPPFLAGS = $(public_cppflags)
devg_udi_la_LDFLAGS = $(module_ldflags)
devg_udi_la_LIBADD = $(udi_ldadd)

EXTRA_PROGRAMS += bench/udi
bench_udi_LDADD = $(udi_ldadd)
bench_targets += bench-udi
bench-udi: bench/udi$(EXEEXT) devg-soft.la
	bench/udi
