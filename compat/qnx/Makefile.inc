if HOSTED
qnxincludedir = $(pkgincludedir)/qnx
qnxdrvrincludedir = $(qnxincludedir)/drvr
qnxgfincludedir = $(qnxincludedir)/gf
qnxhwincludedir = $(qnxincludedir)/hw
qnxsysincludedir = $(qnxincludedir)/sys
qnxx86includedir = $(qnxincludedir)/x86

qnxinclude_HEADERS = compat/qnx/include/_pack1.h compat/qnx/include/_pack64.h \
	compat/qnx/include/_packpop.h compat/qnx/include/atomic.h compat/qnx/include/devctl.h \
	compat/qnx/include/devg-qnx.h compat/qnx/include/devg-qnx-strings.h \
	compat/qnx/include/gulliver.h compat/qnx/include/process.h
qnxdrvrinclude_HEADERS = compat/qnx/include/drvr/hwinfo.h
qnxgfinclude_HEADERS = compat/qnx/include/gf/gf.h compat/qnx/include/gf/gf_internals.h
qnxhwinclude_HEADERS = compat/qnx/include/hw/i2c.h compat/qnx/include/hw/inout.h \
	compat/qnx/include/hw/pci.h
qnxsysinclude_HEADERS = compat/qnx/include/sys/cache.h compat/qnx/include/sys/dispatch.h \
	compat/qnx/include/sys/hwinfo.h compat/qnx/include/sys/iofunc.h \
	compat/qnx/include/sys/netmgr.h compat/qnx/include/sys/neutrino.h \
	compat/qnx/include/sys/platform.h compat/qnx/include/sys/pm.h \
	compat/qnx/include/sys/siginfo.h compat/qnx/include/sys/slog.h \
	compat/qnx/include/sys/slogcodes.h compat/qnx/include/sys/srcversion.h \
	compat/qnx/include/sys/syspage.h compat/qnx/include/sys/trace.h
qnxx86include_HEADERS = compat/qnx/include/x86/priv.h

qnx_cppflags = $(AM_CPPFLAGS) -I$(top_srcdir)/compat/qnx/include

lib_LTLIBRARIES += libdevg-qnx.la
libdevg_qnx_la_SOURCES = compat/qnx/qnx.h compat/qnx/channel.c compat/qnx/devctl.c \
	compat/qnx/files.c compat/qnx/i2c-bus.c compat/qnx/i2c-bus.h compat/qnx/interrupt.c \
	compat/qnx/memory.c compat/qnx/system.c $(soft_monitor_sources)
libdevg_qnx_la_CPPFLAGS = $(qnx_cppflags)
libdevg_qnx_la_LIBADD = libdevg.la -lpthread -ldl
# It runs code when a thread ends, so it is never unloaded.
libdevg_qnx_la_LDFLAGS = $(library_ldflags) -Wl,-z,nodelete \
	-Wl,--version-script=$(srcdir)/compat/qnx/libdevg-qnx.map
EXTRA_libdevg_qnx_la_DEPENDENCIES = compat/qnx/libdevg-qnx.map
EXTRA_DIST += compat/qnx/libdevg-qnx.map

unit_tests += tests/qnx/test-qnx
tests_qnx_test_qnx_CPPFLAGS = $(qnx_cppflags)
tests_qnx_test_qnx_LDADD = $(LDADD) libdevg-qnx.la -lpthread -ldl
endif
