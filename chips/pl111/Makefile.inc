pl111_sources = chips/pl111/pl111.c chips/pl111/sii9022.c chips/pl111/sii9022.h

if HOSTED
module_LTLIBRARIES += devg-pl111.la
endif
devg_pl111_la_SOURCES = $(pl111_sources)
devg_pl111_la_CPPFLAGS = $(public_cppflags)
devg_pl111_la_LDFLAGS = $(module_ldflags)
devg_pl111_la_LIBADD = libdevg.la
