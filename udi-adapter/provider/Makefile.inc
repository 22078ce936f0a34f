udiinclude_HEADERS += include/udi/udi_gfx_devg.h include/udi/udi_devg_module.h
udi_sources += udi-adapter/provider/provider.h udi-adapter/provider/emit.h \
	udi-adapter/provider/buffers.c udi-adapter/provider/commands.c \
	udi-adapter/provider/connector.c udi-adapter/provider/driver.c \
	udi-adapter/provider/engine.c udi-adapter/provider/image.c \
	udi-adapter/provider/mode.c udi-adapter/provider/properties.c udi-adapter/provider/range.c \
	udi-adapter/provider/scene.c udi-adapter/provider/tree.c

include tests/udi-provider/Makefile.inc
