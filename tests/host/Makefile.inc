unit_tests += tests/host/test-memory tests/host/test-posix tests/host/test-qemu \
	tests/host/test-qemu-process tests/host/test-trap
tests_host_test_posix_LDADD = $(unit_ldadd)
tests_host_test_memory_LDADD = $(unit_ldadd)
tests_host_test_qemu_LDADD = $(unit_ldadd)
tests_host_test_qemu_process_LDADD = $(unit_ldadd)
tests_host_test_trap_SOURCES = tests/host/test-trap.c tests/host/trap-patterns.c \
	tests/host/trap-patterns.h
tests_host_test_trap_LDADD = $(unit_ldadd)

TESTS += tests/host/trap-compilers.sh
if TOOLS
TESTS += tests/host/bochs.sh
endif
EXTRA_DIST += tests/host/bochs.sh tests/host/trap-compilers.sh
