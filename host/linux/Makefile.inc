if HAVE_LIBPCI
hosted_sources += host/linux/access.c host/linux/linux.h host/linux/open.c host/linux/sysfs.c
hosted_libs += $(LIBPCI_LIBS)
else
hosted_sources += host/linux/absent.c
endif
