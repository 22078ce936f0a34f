bare_sources = host/bare/absent.c host/bare/bare.h host/bare/heap.c host/bare/platform.c \
	host/bare/port.c

if !HOSTED
devginclude_HEADERS += include/devg/bare.h
endif

# In firmware a module is an archive, whose exported names begin with its own.
if LINK_SOFT
lib_LTLIBRARIES += libdevg-soft.la
endif
libdevg_soft_la_SOURCES = $(soft_sources)
libdevg_soft_la_CPPFLAGS = $(public_cppflags) -DDEVG_STATIC_MODULE=soft

if LINK_EXYNOS
lib_LTLIBRARIES += libdevg-exynos.la
endif
libdevg_exynos_la_SOURCES = $(exynos_sources)
libdevg_exynos_la_CPPFLAGS = $(public_cppflags) -DDEVG_STATIC_MODULE=exynos

if LINK_PL111
lib_LTLIBRARIES += libdevg-pl111.la
endif
libdevg_pl111_la_SOURCES = $(pl111_sources)
libdevg_pl111_la_CPPFLAGS = $(public_cppflags) -DDEVG_STATIC_MODULE=pl111

include tests/bare/Makefile.inc
include tests/cross/Makefile.inc
