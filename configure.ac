AC_INIT([devgkit], [0.1.0])
AC_CONFIG_SRCDIR([include/devg/devg.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AC_CANONICAL_HOST
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AS_CASE([$host_os], [eabi*|elf*|none], [hosted=no], [hosted=yes])
AM_CONDITIONAL([HOSTED], [test $hosted = yes])

DEVG_FIRMWARE_FLAGS
AC_PROG_CC
AC_SYS_LARGEFILE
AM_PROG_AS
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARN_CFLAGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings"
WARN_CFLAGS="$WARN_CFLAGS -Wformat=2 -Wundef -Wvla -Wpointer-arith -Wconversion"
AS_IF([test "$enable_werror" = yes], [WARN_CFLAGS="$WARN_CFLAGS -Werror"])
AC_SUBST([WARN_CFLAGS])

DEVG_LIBRARY([LIBPCI], [libpci], [libpci], [pci: devices])
DEVG_LIBRARY([X86EMU], [libx86emu], [], [video BIOS calls and the vesa module],
	[x86emu.h], [x86emu], [x86emu_new])
DEVG_LIBRARY([ZYDIS], [zydis], [], [registers reached by pointer on emulated chips],
	[Zydis/Zydis.h], [Zydis], [ZydisDecoderInit])
DEVG_LIBRARY([PNG], [libpng], [libpng], [devgctl])
DEVG_LIBRARY([JSON], [json-c], [json-c], [devgctl])
DEVG_LIBRARY([CUNIT], [cunit], [cunit], [make check])
DEVG_LIBRARY([PIXMAN], [pixman], [pixman-1], [comparisons in the tests and benchmarks])
DEVG_LIBRARY([YUV], [libyuv], [], [comparisons in the benchmarks],
	[libyuv.h], [yuv], [ARGBBlend])
AM_CONDITIONAL([TOOLS], [test $have_PNG = yes && test $have_JSON = yes])

DEVG_FIRMWARE

AC_CONFIG_FILES([Makefile devgkit.pc devgkit-udi.pc devgkit-beos.pc devgkit-visual.pc])
AC_OUTPUT
DEVG_REPORT
