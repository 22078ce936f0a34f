include chips/soft/Makefile.inc
include chips/bochs/Makefile.inc
include chips/cirrus/Makefile.inc
include chips/radeon/Makefile.inc
include chips/sm501/Makefile.inc
include chips/vesa/Makefile.inc
include chips/exynos/Makefile.inc
include chips/pl111/Makefile.inc
include tests/chips/Makefile.inc
dist_doc_DATA += docs/chips.md
