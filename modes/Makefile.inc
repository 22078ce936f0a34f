core_sources += modes/timing.c modes/timing.h modes/tables.c modes/cvt.c modes/gtf.c modes/ovt.c
core_sources += modes/choose.c modes/choose.h modes/edid/layout.c modes/edid/layout.h
core_sources += modes/edid/walk.c modes/edid/walk.h modes/edid/walk-cta.c modes/edid/walk-displayid.c
core_sources += modes/edid/decode.c

devgctl_SOURCES += tools/json-mode.c tools/json-mode.h
