beosincludedir = $(pkgincludedir)/beos/be
beosgraphicsincludedir = $(beosincludedir)/add-ons/graphics
beosinterfaceincludedir = $(beosincludedir)/interface
beossupportincludedir = $(beosincludedir)/support
beosgraphicsinclude_HEADERS = compat/beos/include/be/add-ons/graphics/GraphicsCard.h
beosinterfaceinclude_HEADERS = compat/beos/include/be/interface/GraphicsDefs.h
beossupportinclude_HEADERS = compat/beos/include/be/support/SupportDefs.h
pkgconfig_DATA += devgkit-beos.pc
EXTRA_DIST += compat/beos/libdevg-beos.map

beos_cppflags = $(AM_CPPFLAGS) -I$(top_srcdir)/compat/beos/include

lib_LTLIBRARIES += libdevg-beos.la
libdevg_beos_la_SOURCES = compat/beos/card.c compat/beos/modes.c compat/beos/modes.h \
	$(canvas_sources)
libdevg_beos_la_CPPFLAGS = $(beos_cppflags)
libdevg_beos_la_LIBADD = libdevg.la
libdevg_beos_la_LDFLAGS = $(library_ldflags) \
	-Wl,--version-script=$(srcdir)/compat/beos/libdevg-beos.map
EXTRA_libdevg_beos_la_DEPENDENCIES = compat/beos/libdevg-beos.map

desktop_sources = examples/beos/desktop.c examples/beos/desktop.h
if HOSTED
noinst_PROGRAMS += examples/beos/server
examples_beos_server_SOURCES = examples/beos/server.c $(desktop_sources)
examples_beos_server_CPPFLAGS = $(beos_cppflags)
examples_beos_server_LDADD = libdevg-beos.la libdevg.la
endif
