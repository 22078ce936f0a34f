cli_tests = tests/cli/test-devices.sh tests/cli/test-dying-qemu.sh \
	tests/cli/test-every-monitor.sh tests/cli/test-manual.sh tests/cli/test-show.sh
EXTRA_DIST += $(cli_tests)
test_helpers += tests/cli/every-monitor
if TOOLS
TESTS += $(cli_tests)
endif
