solarisincludedir = $(pkgincludedir)/solaris/sys
solarisinclude_HEADERS = compat/solaris/include/sys/visual_io.h
pkgconfig_DATA += devgkit-visual.pc
EXTRA_DIST += compat/solaris/libdevg-visual.map

visual_cppflags = $(AM_CPPFLAGS) -I$(top_srcdir)/compat/solaris/include

lib_LTLIBRARIES += libdevg-visual.la
libdevg_visual_la_SOURCES = compat/solaris/console.c compat/solaris/console.h \
	compat/solaris/pointer.c compat/solaris/pointer.h compat/solaris/visual.c $(canvas_sources)
libdevg_visual_la_CPPFLAGS = $(visual_cppflags)
libdevg_visual_la_LIBADD = libdevg.la
libdevg_visual_la_LDFLAGS = $(library_ldflags) \
	-Wl,--version-script=$(srcdir)/compat/solaris/libdevg-visual.map
EXTRA_libdevg_visual_la_DEPENDENCIES = compat/solaris/libdevg-visual.map

terminal_sources = examples/visual/font.c examples/visual/font.h examples/visual/terminal.c \
	examples/visual/terminal.h
if HOSTED
noinst_PROGRAMS += examples/visual/console
examples_visual_console_SOURCES = examples/visual/console.c $(terminal_sources)
examples_visual_console_CPPFLAGS = $(visual_cppflags)
examples_visual_console_LDADD = libdevg-visual.la libdevg.la
endif
