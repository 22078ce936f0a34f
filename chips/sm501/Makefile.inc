if HOSTED
module_LTLIBRARIES += devg-sm501.la
endif
devg_sm501_la_SOURCES = chips/sm501/sm501.c chips/sm501/sm501.h chips/sm501/i2c.c \
	chips/sm501/timing.c
devg_sm501_la_CPPFLAGS = $(public_cppflags)
devg_sm501_la_LDFLAGS = $(module_ldflags)
devg_sm501_la_LIBADD = libdevg.la
