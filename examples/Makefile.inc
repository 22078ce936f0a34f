include examples/udi-bochs/Makefile.inc

if HOSTED
noinst_PROGRAMS += examples/picture
examples_picture_LDADD = libdevg.la
endif
include examples/udi-client/Makefile.inc
