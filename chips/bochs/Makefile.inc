if HOSTED
module_LTLIBRARIES += devg-bochs.la
endif
devg_bochs_la_SOURCES = chips/bochs/bochs.c
devg_bochs_la_CPPFLAGS = $(public_cppflags)
devg_bochs_la_LDFLAGS = $(module_ldflags)
devg_bochs_la_LIBADD = libdevg.la
