core_sources += i2c/edid.h i2c/bitbang.c i2c/check.c i2c/ci.c i2c/edid.c devg/helpers/i2c.c
devginclude_HEADERS += include/devg/ddc.h

# The simulated monitor, for the soft module and for tests.
soft_monitor_sources = chips/soft/monitor.c chips/soft/monitor.h chips/soft/monitor-ci.c \
	chips/soft/monitor-edid.c chips/soft/monitor-parts.h

unit_tests += tests/i2c/test-edid-read tests/i2c/test-ddc-ci tests/i2c/test-paste \
	tests/i2c/test-sysfs
tests_i2c_test_edid_read_SOURCES = tests/i2c/test-edid-read.c $(soft_monitor_sources)
tests_i2c_test_edid_read_LDADD = $(unit_ldadd)
# This one brings its own clock, which the objects listed here take in place of the library's.
tests_i2c_test_ddc_ci_SOURCES = tests/i2c/test-ddc-ci.c $(soft_monitor_sources) i2c/ci.c \
	tools/ddc/features.c tools/ddc/features.h
tests_i2c_test_ddc_ci_CPPFLAGS = $(AM_CPPFLAGS)
tests_i2c_test_paste_SOURCES = tests/i2c/test-paste.c $(edid_input_sources) tools/common/files.c
tests_i2c_test_sysfs_SOURCES = tests/i2c/test-sysfs.c tools/edid/linux-drm.c tools/common/files.c

i2c_scripts = tests/i2c/test-ddc-command.sh tests/i2c/test-paste-tools.sh \
	tests/i2c/test-real-monitors.sh
EXTRA_DIST += $(i2c_scripts)
if TOOLS
TESTS += $(i2c_scripts)
endif
