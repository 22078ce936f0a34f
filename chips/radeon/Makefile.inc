if HOSTED
module_LTLIBRARIES += devg-radeon.la
endif
devg_radeon_la_SOURCES = chips/radeon/radeon.c chips/radeon/radeon.h chips/radeon/ddc.c \
	chips/radeon/pll.c chips/radeon/takeover.c chips/radeon/timing.c
devg_radeon_la_CPPFLAGS = $(public_cppflags)
devg_radeon_la_LDFLAGS = $(module_ldflags)
devg_radeon_la_LIBADD = libdevg.la
