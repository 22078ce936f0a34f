udiincludedir = $(pkgincludedir)/udi
udipartsincludedir = $(udiincludedir)/udi
udiinclude_HEADERS = include/udi/udi.h include/udi/udi_gfx.h include/udi/udi_pci.h \
	include/udi/udi_physio.h
udipartsinclude_HEADERS = include/udi/udi/gfx_compat.h include/udi/udi/gfx_values.h \
	include/udi/udi/init.h include/udi/udi/mgmt.h include/udi/udi/services.h \
	include/udi/udi/types.h include/udi/udi/util.h

# Freestanding sources of libdevg-udi. Programs that use it take $(udi_ldadd).
udi_sources =
udi_ldadd = libdevg-udi.la libdevg.la

include udi-adapter/env/Makefile.inc
include udi-adapter/provider/Makefile.inc
include udi-adapter/module/Makefile.inc

devginclude_HEADERS += include/devg/udi.h
EXTRA_DIST += udi-adapter/libdevg-udi.map

# The objects alone, which tests of internals link together with libcore.la.
if UDI
noinst_LTLIBRARIES += libudi.la
endif
libudi_la_SOURCES = $(udi_sources) $(udi_host_sources)
libudi_la_LIBADD = $(udi_host_libs)

if UDI
lib_LTLIBRARIES += libdevg-udi.la
pkgconfig_DATA += devgkit-udi.pc
endif
libdevg_udi_la_SOURCES = base/sized.c
libdevg_udi_la_LIBADD = libudi.la libdevg.la
libdevg_udi_la_LDFLAGS = $(library_ldflags) \
	-Wl,--version-script=$(srcdir)/udi-adapter/libdevg-udi.map
EXTRA_libdevg_udi_la_DEPENDENCIES = udi-adapter/libdevg-udi.map
