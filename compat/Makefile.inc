include compat/qnx/Makefile.inc
include compat/beos/Makefile.inc
include compat/solaris/Makefile.inc
