# DEVG_FIRMWARE_FLAGS
# Comes before AC_PROG_CC. Firmware is built small unless CFLAGS are given, and its compiler cannot
# link a program without start-up code, so the checks link none.
AC_DEFUN([DEVG_FIRMWARE_FLAGS], [
AS_IF([test $hosted = no], [
	AS_CASE([$host_cpu], [arm], [devg_cpu_flags=" -mcpu=cortex-a9 -mthumb"])
	: "${CFLAGS=-Os -g$devg_cpu_flags}"
	devg_given_ldflags=$LDFLAGS
	LDFLAGS="$LDFLAGS -nostdlib"
	enable_shared=no enable_static=yes
	AC_SUBST([FIRMWARE_CFLAGS], ["-ffreestanding -ffunction-sections -fdata-sections"])
])
])

# DEVG_PART(TAG, NAME, WHAT)
# A part that firmware can do without. Gives --disable-NAME, and DEVG_WITHOUT_TAG if it is used.
AC_DEFUN([DEVG_PART], [
AC_ARG_ENABLE([$2], [AS_HELP_STRING([--disable-$2], [firmware: leave out $3])],
	[with_part_$1=$enableval], [with_part_$1=yes])
AS_IF([test "$with_part_$1" = no], [
	AS_IF([test $hosted = yes],
		[AC_MSG_ERROR([--disable-$2 is for firmware, as with --host=arm-none-eabi])])
	AC_DEFINE([DEVG_WITHOUT_$1], [1], [Define to leave out $3.])
])
])

# DEVG_LINKED_MODULE(TAG, NAME)
AC_DEFUN([DEVG_LINKED_MODULE], [
AS_CASE([,$with_modules,], [*,$2,*], [link_$2=yes], [link_$2=no])
AM_CONDITIONAL([LINK_$1], [test $hosted = no && test $link_$2 = yes])
])

# DEVG_FIRMWARE
# What goes into a firmware build. Comes after the last check that links.
AC_DEFUN([DEVG_FIRMWARE], [
AS_IF([test $hosted = no], [LDFLAGS=$devg_given_ldflags])

DEVG_PART([YUV], [yuv], [the YUV formats])
DEVG_PART([EDID_EXTENSIONS], [edid-extensions], [the decoding of EDID extension blocks])
DEVG_PART([TRACE], [trace], [the trace of driver calls and registers])
DEVG_PART([UDI], [udi], [the UDI adapter])
AM_CONDITIONAL([UDI], [test "$with_part_UDI" != no])

AC_ARG_WITH([modules], [AS_HELP_STRING([--with-modules=LIST],
	[firmware: the modules to build, of exynos,pl111,soft (all)])],
	[AS_IF([test $hosted = yes],
		[AC_MSG_ERROR([--with-modules is for firmware, as with --host=arm-none-eabi])])],
	[with_modules=yes])
AS_CASE([$with_modules], [yes], [with_modules=exynos,pl111,soft], [no], [with_modules=])
for module in `echo "$with_modules" | tr , ' '`; do
	AS_CASE([$module], [exynos|pl111|soft], [],
		[AC_MSG_ERROR([firmware has no module $module: with no PCI bus, it has exynos, pl111 and soft])])
done
DEVG_LINKED_MODULE([EXYNOS], [exynos])
DEVG_LINKED_MODULE([PL111], [pl111])
DEVG_LINKED_MODULE([SOFT], [soft])

devg_images=no
AS_IF([test $hosted = no], [
	AC_MSG_CHECKING([whether the example images can be built])
	AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#if !defined __ARM_ARCH_7A__ || defined __ARM_FP || defined __ARM_BIG_ENDIAN
#error they are for a little-endian Cortex-A9 whose floating-point unit stays off
#endif
]])], [devg_images=yes])
	AC_MSG_RESULT([$devg_images])
])
AM_CONDITIONAL([IMAGES], [test $devg_images = yes])
])
