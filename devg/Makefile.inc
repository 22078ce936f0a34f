core_sources += devg/capture.c devg/color.c devg/commit.c devg/context.c devg/context.h \
	devg/cursor.c devg/device.c devg/device.h devg/display.c devg/display.h \
	devg/driver.c devg/frames.c devg/listing.c devg/mode-choice.c devg/mode-list.c \
	devg/modeset.c devg/module.c devg/module.h devg/monitor.c devg/planes.c devg/power.c \
	devg/present.c devg/program.c devg/retrace.c devg/surface.c devg/tables.c \
	devg/tables.h devg/vmem.c devg/vmem.h
hosted_sources += devg/inspect.c
