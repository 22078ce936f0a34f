if TOOLS
bin_PROGRAMS += devgctl
endif
devgctl_SOURCES += tools/main.c tools/commands.h tools/cli.c tools/cli.h
devgctl_SOURCES += tools/json.c tools/json.h tools/files.c tools/files.h
devgctl_SOURCES += tools/describe.c tools/describe.h tools/device.c tools/device.h tools/info.c \
	tools/list.c tools/modes.c tools/paint.c tools/paint.h tools/picture.c tools/picture.h \
	tools/show.c tools/show-layer.c tools/show-layer.h tools/testcard.c tools/testcard.h
devgctl_SOURCES += tools/driver-log.c tools/driver-log.h
devgctl_LDADD += -lpthread $(udi_ldadd) $(PNG_LIBS) $(JSON_LIBS) -lm

dist_man_MANS += man/devgctl.1 man/devgctl-info.1 man/devgctl-list.1 man/devgctl-modes.1 \
	man/devgctl-show.1
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = tools/completion/devgctl

devgctl_SOURCES += tools/port.c tools/port.h tools/port-build.c tools/port-kit.c
devgctl_SOURCES += tools/port-output.c tools/port-report.c tools/port-scan.c tools/port-survey.c
devgctl_SOURCES += tools/port-makefiles.c tools/port-tree.c tools/port-util.c
devgctl_LDADD += -ldl
unit_tests += tests/port/test-scan
tests_port_test_scan_SOURCES = tests/port/test-scan.c tools/port-scan.c tools/port-util.c \
	tools/cli.c tools/files.c
if TOOLS
TESTS += tests/port/port.sh
endif
EXTRA_DIST += tests/port/port.sh
dist_man_MANS += man/devgctl-port.1 man/disp_modefuncs_t.3
dist_doc_DATA += docs/porting-a-driver.md docs/writing-a-driver.md

include tests/check/Makefile.inc
devgctl_SOURCES += tools/check.c tools/check.h tools/check-cursor.c tools/check-findings.c \
	tools/check-i2c.c tools/check-layer-caps.c tools/check-layer-pixels.c \
	tools/check-layer-query.c tools/check-layer-setup.c tools/check-life.c \
	tools/check-memory.c tools/check-modes.c tools/check-pixels.c tools/check-probe.h \
	tools/check-report.c tools/check-retrace.c tools/check-rules.c tools/check-screen.c \
	tools/check-session.c tools/check-supervise.c tools/check-watch.c
