if TOOLS
TESTS += tests/guest/pci.sh
endif
EXTRA_DIST += tests/guest/fetch-kernel tests/guest/guest.sh tests/guest/pci.sh
CLEANFILES += guest-screen.ppm
foreign_tests += tests/guest/pci.sh
