graphicsinclude_HEADERS += include/graphics/crtc.h include/graphics/vga.h
core_sources += devg/helpers/crtc.c devg/helpers/crtc-cursor.c \
	devg/helpers/vga.c devg/helpers/vga.h devg/helpers/vga-console.c
