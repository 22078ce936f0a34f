env_rig = tests/udi-env/rig.c tests/udi-env/rig.h
unit_tests += tests/udi-env/test-channels tests/udi-env/test-faults tests/udi-env/test-holdings \
	tests/udi-env/test-interrupts tests/udi-env/test-life tests/udi-env/test-pio \
	tests/udi-env/test-services tests/udi-env/test-text
tests_udi_env_test_channels_SOURCES = tests/udi-env/test-channels.c $(env_rig)
tests_udi_env_test_faults_SOURCES = tests/udi-env/test-faults.c $(env_rig)
tests_udi_env_test_holdings_SOURCES = tests/udi-env/test-holdings.c $(env_rig) $(watched_sources)
tests_udi_env_test_interrupts_SOURCES = tests/udi-env/test-interrupts.c tests/udi-env/lists.h \
	$(env_rig)
tests_udi_env_test_life_SOURCES = tests/udi-env/test-life.c $(env_rig)
tests_udi_env_test_life_LDADD = $(LDADD) -lpthread
tests_udi_env_test_pio_SOURCES = tests/udi-env/test-pio.c tests/udi-env/lists.h $(env_rig)
tests_udi_env_test_services_SOURCES = tests/udi-env/test-services.c $(env_rig)
tests_udi_env_test_text_SOURCES = tests/udi-env/test-text.c udi-adapter/env/props.c
tests_udi_env_test_text_CPPFLAGS = $(AM_CPPFLAGS)

unit_tests += tests/udi-env/test-foreign tests/udi-env/test-round-trip
tests_udi_env_test_foreign_SOURCES = tests/udi-env/test-foreign.c tests/udi-env/provider.c \
	tests/udi-env/provider.h $(env_rig)
tests_udi_env_test_round_trip_SOURCES = tests/udi-env/test-round-trip.c $(watched_sources)

test_helpers += tests/udi-env/open-device
tests_udi_env_open_device_LDADD = libdevg.la
TESTS += tests/udi-env/again.sh
if TOOLS
TESTS += tests/udi-env/bochs.sh tests/udi-env/chips-again.sh
endif
EXTRA_DIST += tests/udi-env/again.sh tests/udi-env/bochs.sh tests/udi-env/chips-again.sh
