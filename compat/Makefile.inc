canvas_sources = compat/canvas.c compat/canvas.h

include compat/qnx/Makefile.inc
include compat/beos/Makefile.inc
include compat/solaris/Makefile.inc
