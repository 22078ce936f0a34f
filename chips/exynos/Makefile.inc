exynos_sources = chips/exynos/exynos.c chips/exynos/exynos.h chips/exynos/timing.c \
	chips/exynos/windows.c

if HOSTED
module_LTLIBRARIES += devg-exynos.la
endif
devg_exynos_la_SOURCES = $(exynos_sources)
devg_exynos_la_CPPFLAGS = $(public_cppflags)
devg_exynos_la_LDFLAGS = $(module_ldflags)
devg_exynos_la_LIBADD = libdevg.la
