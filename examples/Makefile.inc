include examples/udi-bochs/Makefile.inc
