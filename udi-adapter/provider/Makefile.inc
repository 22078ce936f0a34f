udiinclude_HEADERS += include/udi/udi_gfx_devg.h include/udi/udi_devg_module.h
