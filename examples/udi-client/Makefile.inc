if HOSTED
noinst_LTLIBRARIES += examples/udi-client/gradient.la
endif
examples_udi_client_gradient_la_SOURCES = examples/udi-client/gradient.c
nodist_examples_udi_client_gradient_la_SOURCES = examples/udi-client/udiprops.c
examples_udi_client_gradient_la_CPPFLAGS = $(public_cppflags)
examples_udi_client_gradient_la_LDFLAGS = -module -avoid-version -shared -rpath $(abs_builddir)
examples_udi_client_gradient_la_LIBADD = libdevg-udi.la
EXTRA_DIST += examples/udi-client/udiprops.txt
CLEANFILES += examples/udi-client/udiprops.c

# A UDI module carries its properties in a section of its own.
examples/udi-client/udiprops.c: examples/udi-client/udiprops.txt
	$(AM_V_GEN)$(MKDIR_P) $(@D) && { \
		echo '__attribute__((section(".udiprops"), used)) static const char properties[] ='; \
		sed -e '/^$$/d' -e 's/.*/"&\\0"/' $(srcdir)/examples/udi-client/udiprops.txt; \
		echo ';'; } >$@
