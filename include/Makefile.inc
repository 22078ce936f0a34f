devgincludedir = $(pkgincludedir)/devg
graphicsincludedir = $(pkgincludedir)/graphics
extraincludedir = $(graphicsincludedir)/extra

devginclude_HEADERS = include/devg/devg.h include/devg/error.h include/devg/host.h \
	include/devg/i2c.h include/devg/pixel.h include/devg/timing.h include/devg/edid.h \
	include/devg/inspect.h
graphicsinclude_HEADERS = include/graphics/3d.h include/graphics/dinline.h \
	include/graphics/display.h include/graphics/disputil.h include/graphics/draw.h \
	include/graphics/ext.h include/graphics/ffb.h include/graphics/fixed.h \
	include/graphics/inout.h include/graphics/legacy_vcap.h include/graphics/mode.h \
	include/graphics/rend.h include/graphics/rop.h include/graphics/vbios.h \
	include/graphics/vcap.h include/graphics/vesa.h include/graphics/vid.h \
	include/graphics/vmem.h
extrainclude_HEADERS = include/graphics/extra/devctl.h
