core_sources += i2c/edid.h i2c/bitbang.c i2c/check.c i2c/ci.c i2c/edid.c devg/helpers/i2c.c
devginclude_HEADERS += include/devg/ddc.h

# The simulated monitor, for the soft module and for tests.
soft_monitor_sources = chips/soft/monitor.c chips/soft/monitor.h chips/soft/monitor-ci.c \
	chips/soft/monitor-edid.c chips/soft/monitor-parts.h

# Where devgctl gets EDIDs from. All of it needs only tools/files.c, so tests link it too.
edid_input_sources = tools/edid-input.c tools/edid-input.h tools/linux-drm.c tools/linux-drm.h \
	tools/linux-i2c.c tools/linux-i2c.h tools/paste.c tools/paste.h tools/paste-numbers.c \
	tools/paste-numbers.h tools/paste-rows.c tools/paste-strings.c tools/paste-text.c
devgctl_SOURCES += $(edid_input_sources)
