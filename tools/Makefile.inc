if TOOLS
bin_PROGRAMS += devgctl
endif
devgctl_LDADD += -lpthread -ldl $(udi_ldadd) $(PNG_LIBS) $(JSON_LIBS) -lm

# Where devgctl gets EDIDs from. All of it needs only tools/common/files.c, so tests link it too.
edid_input_sources = tools/common/linux-i2c.c tools/common/linux-i2c.h tools/edid/input.c \
	tools/edid/input.h tools/edid/linux-drm.c tools/edid/linux-drm.h tools/paste/numbers.c \
	tools/paste/numbers.h tools/paste/paste.c tools/paste/paste.h tools/paste/rows.c \
	tools/paste/headers.c tools/paste/strings.c tools/paste/text.c

devgctl_SOURCES += $(edid_input_sources)
devgctl_SOURCES += tools/commands.h tools/info.c tools/list.c tools/main.c tools/modes.c \
	tools/timing.c
devgctl_SOURCES += tools/common/cli.c tools/common/cli.h tools/common/describe.c \
	tools/common/describe.h tools/common/device.c tools/common/device.h \
	tools/common/driver-log.c tools/common/driver-log.h tools/common/files.c \
	tools/common/files.h tools/common/json-mode.c tools/common/json-mode.h tools/common/json.c \
	tools/common/json.h tools/common/mode-text.c tools/common/mode-text.h tools/common/picture.c \
	tools/common/picture.h
devgctl_SOURCES += tools/show/layer.c tools/show/layer.h tools/show/paint.c \
	tools/show/paint.h tools/show/show.c tools/show/testcard.c tools/show/testcard.h
devgctl_SOURCES += tools/edid/edid.c tools/edid/json.c tools/edid/overview.c \
	tools/edid/report.c tools/edid/report.h tools/edid/text.c tools/edid/vendors.c
devgctl_SOURCES += tools/ddc/ddc.c tools/ddc/features.c tools/ddc/features.h
devgctl_SOURCES += tools/udi/names.c tools/udi/names.h tools/udi/print.c tools/udi/read.c \
	tools/udi/udi.c tools/udi/unit.h
devgctl_SOURCES += tools/check/check.c tools/check/check.h tools/check/cursor.c \
	tools/check/findings.c tools/check/i2c.c tools/check/layer-caps.c tools/check/layer-pixels.c \
	tools/check/layer-query.c tools/check/layer-setup.c tools/check/layer-setup.h \
	tools/check/layer-show.c tools/check/layer-show.h tools/check/life.c tools/check/memory.c \
	tools/check/modes.c tools/check/pixels.c tools/check/probe.h tools/check/report.c \
	tools/check/retrace.c tools/check/rules.c tools/check/rules.h tools/check/screen.c \
	tools/check/screen.h tools/check/session.c tools/check/supervise.c tools/check/watch.c
port_parser_sources = tools/port/log.c tools/port/port.h tools/port/qnx-make.c tools/port/report.c \
	tools/port/scan.c tools/port/util.c tools/port/variables.c
devgctl_SOURCES += $(port_parser_sources) tools/port/build.c tools/port/disk.c tools/port/kit.c \
	tools/port/output.c tools/port/port.c tools/port/run.c tools/port/survey.c \
	tools/port/templates.c tools/port/tree.c

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = tools/completion/devgctl

unit_tests += tests/port/test-scan
tests_port_test_scan_SOURCES = tests/port/test-scan.c tools/port/scan.c tools/port/util.c \
	tools/common/cli.c tools/common/files.c
if TOOLS
TESTS += tests/port/port.sh
endif
EXTRA_DIST += tests/port/port.sh

include tests/check/Makefile.inc
