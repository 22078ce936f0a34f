# The driver links against nothing: the environment that loads it supplies UDI's calls.
if HOSTED
noinst_LTLIBRARIES += examples/udi-bochs/udi-bochs.la
endif
examples_udi_bochs_udi_bochs_la_SOURCES = examples/udi-bochs/bochs.h examples/udi-bochs/device.c \
	examples/udi-bochs/gfx.c
nodist_examples_udi_bochs_udi_bochs_la_SOURCES = examples/udi-bochs/udiprops.c
examples_udi_bochs_udi_bochs_la_CPPFLAGS = -I$(top_srcdir)/include/udi
examples_udi_bochs_udi_bochs_la_LDFLAGS = -module -avoid-version -shared -rpath $(abs_builddir) \
	-export-symbols-regex '^udi_init_info$$'
EXTRA_DIST += examples/udi-bochs/udiprops.txt
CLEANFILES += examples/udi-bochs/udiprops.c

# The declarations travel in the module, as the strings of its .udiprops section.
examples/udi-bochs/udiprops.c: examples/udi-bochs/udiprops.txt
	$(AM_V_GEN)$(MKDIR_P) $(@D) && { \
		echo 'static const char udiprops[] __attribute__((section(".udiprops"), used)) ='; \
		sed -e '/^#/d' -e '/^$$/d' -e 's/.*/"&\\0"/' $(srcdir)/examples/udi-bochs/udiprops.txt; \
		echo ';'; } >$@

bochsexampledir = $(docdir)/examples/udi-bochs
bochsexample_DATA = $(examples_udi_bochs_udi_bochs_la_SOURCES) examples/udi-bochs/udiprops.txt
