udiincludedir = $(pkgincludedir)/udi
udipartsincludedir = $(udiincludedir)/udi
udiinclude_HEADERS = include/udi/udi.h include/udi/udi_gfx.h include/udi/udi_pci.h \
	include/udi/udi_physio.h
udipartsinclude_HEADERS = include/udi/udi/gfx_compat.h include/udi/udi/gfx_values.h \
	include/udi/udi/init.h include/udi/udi/mgmt.h include/udi/udi/services.h \
	include/udi/udi/types.h include/udi/udi/util.h

include udi-adapter/env/Makefile.inc
include udi-adapter/provider/Makefile.inc
include udi-adapter/module/Makefile.inc
