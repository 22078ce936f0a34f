firmware_common = examples/firmware/board.h examples/firmware/cortex-a9.c \
	examples/firmware/demo.h examples/firmware/main.c examples/firmware/start.S
firmware_vexpress = $(firmware_common) examples/firmware/vexpress.c
firmware_exynos = $(firmware_common) examples/firmware/smdkc210.c
firmware_ldflags = -nostartfiles -Wl,--gc-sections -Wl,-Map,$@.map \
	-Wl,-T,$(srcdir)/examples/firmware/image.ld
vexpress_ldflags = -Wl,--defsym,ram_start=0x60000000 $(firmware_ldflags)
exynos_ldflags = -Wl,--defsym,ram_start=0x40000000 $(firmware_ldflags)

if IMAGES
if LINK_PL111
noinst_PROGRAMS += examples/firmware/vexpress.elf
if UDI
noinst_PROGRAMS += examples/firmware/vexpress-udi.elf
endif
endif
if LINK_EXYNOS
noinst_PROGRAMS += examples/firmware/exynos.elf
if UDI
noinst_PROGRAMS += examples/firmware/exynos-udi.elf
endif
if LINK_PL111
noinst_PROGRAMS += examples/firmware/toolkit.elf
endif
endif
endif

examples_firmware_vexpress_elf_SOURCES = $(firmware_vexpress) examples/firmware/layers.c
examples_firmware_vexpress_elf_CPPFLAGS = $(public_cppflags) -DLINK_PL111
examples_firmware_vexpress_elf_LDFLAGS = $(vexpress_ldflags)
examples_firmware_vexpress_elf_LDADD = libdevg-pl111.la libdevg.la

examples_firmware_vexpress_udi_elf_SOURCES = $(examples_firmware_vexpress_elf_SOURCES)
examples_firmware_vexpress_udi_elf_CPPFLAGS = $(public_cppflags) -DLINK_PL111 -DTHROUGH_UDI
examples_firmware_vexpress_udi_elf_LDFLAGS = $(vexpress_ldflags)
examples_firmware_vexpress_udi_elf_LDADD = libdevg-pl111.la $(udi_ldadd)

examples_firmware_exynos_elf_SOURCES = $(firmware_exynos) examples/firmware/layers.c
examples_firmware_exynos_elf_CPPFLAGS = $(public_cppflags) -DLINK_EXYNOS
examples_firmware_exynos_elf_LDFLAGS = $(exynos_ldflags)
examples_firmware_exynos_elf_LDADD = libdevg-exynos.la libdevg.la

examples_firmware_exynos_udi_elf_SOURCES = $(examples_firmware_exynos_elf_SOURCES)
examples_firmware_exynos_udi_elf_CPPFLAGS = $(public_cppflags) -DLINK_EXYNOS -DTHROUGH_UDI
examples_firmware_exynos_udi_elf_LDFLAGS = $(exynos_ldflags)
examples_firmware_exynos_udi_elf_LDADD = libdevg-exynos.la $(udi_ldadd)

# This one has two modules, of which the board's name picks one.
examples_firmware_toolkit_elf_SOURCES = $(firmware_vexpress) examples/firmware/flush.c \
	examples/firmware/flush.h examples/firmware/toolkit.c
examples_firmware_toolkit_elf_CPPFLAGS = $(public_cppflags) -DLINK_EXYNOS -DLINK_PL111
examples_firmware_toolkit_elf_LDFLAGS = $(vexpress_ldflags)
examples_firmware_toolkit_elf_LDADD = libdevg-exynos.la libdevg-pl111.la libdevg.la

if HOSTED
noinst_PROGRAMS += examples/firmware/desktop
endif
examples_firmware_desktop_SOURCES = examples/firmware/desktop.c examples/firmware/layers.c
examples_firmware_desktop_LDADD = libdevg.la

EXTRA_DIST += examples/firmware/image.ld
CLEANFILES += examples/firmware/*.map
