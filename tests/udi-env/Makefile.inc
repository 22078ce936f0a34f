env_rig = tests/udi-env/rig.c tests/udi-env/rig.h
unit_tests += tests/udi-env/test-faults tests/udi-env/test-pio tests/udi-env/test-services \
	tests/udi-env/test-text
tests_udi_env_test_faults_SOURCES = tests/udi-env/test-faults.c $(env_rig)
tests_udi_env_test_pio_SOURCES = tests/udi-env/test-pio.c $(env_rig)
tests_udi_env_test_services_SOURCES = tests/udi-env/test-services.c $(env_rig)
tests_udi_env_test_services_LDADD = $(LDADD) -lpthread
tests_udi_env_test_text_SOURCES = tests/udi-env/test-text.c udi-adapter/env/props.c
tests_udi_env_test_text_CPPFLAGS = $(AM_CPPFLAGS)
