watched_sources = tests/support/allocations.c tests/support/allocations.h
test_sources += tests/support/scene.c tests/support/scene.h

unit_tests += tests/core/test-commit tests/core/test-display tests/core/test-loader \
	tests/core/test-scenes tests/core/test-threads
tests_core_test_loader_SOURCES = tests/core/test-loader.c tests/core/mock.c tests/core/mock.h \
	$(watched_sources)
tests_core_test_threads_SOURCES = tests/core/test-threads.c $(watched_sources)
unit_tests += tests/core/test-faults tests/core/test-memory
tests_core_test_memory_SOURCES = tests/core/test-memory.c tests/core/mock.c tests/core/mock.h \
	$(watched_sources)
tests_core_test_faults_SOURCES = tests/core/test-faults.c $(watched_sources)
