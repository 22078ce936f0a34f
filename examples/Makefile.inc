include examples/udi-bochs/Makefile.inc
include examples/firmware/Makefile.inc

if HOSTED
noinst_PROGRAMS += examples/picture
examples_picture_LDADD = libdevg.la
endif
include examples/udi-client/Makefile.inc

exampledir = $(docdir)/examples
dist_example_DATA = examples/picture.c
minimalexampledir = $(docdir)/examples/minimal
raspiexampledir = $(docdir)/examples/raspi
dist_minimalexample_DATA = examples/minimal/minimal.c
dist_raspiexample_DATA = examples/raspi/draw.c examples/raspi/mailbox.c examples/raspi/mem.c \
	examples/raspi/mode.c examples/raspi/modefuncs.c examples/raspi/options.c \
	examples/raspi/raspi.conf examples/raspi/raspi.h

if TOOLS
TESTS += tests/port/examples.sh
endif
EXTRA_DIST += tests/port/examples.sh tests/port/fixed/fixed.c tests/port/retrace/retrace.c
