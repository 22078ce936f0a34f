if HOSTED
module_LTLIBRARIES += devg-cirrus.la
endif
devg_cirrus_la_SOURCES = chips/cirrus/cirrus.c chips/cirrus/cirrus.h chips/cirrus/timing.c
devg_cirrus_la_CPPFLAGS = $(public_cppflags)
devg_cirrus_la_LDFLAGS = $(module_ldflags)
devg_cirrus_la_LIBADD = libdevg.la
