# DEVG_LIBRARY(TAG, NAME, PKG-CONFIG-MODULE, PURPOSE, [HEADER, LIBRARY, FUNCTION])
# An optional library. Gives --without-NAME, TAG_CFLAGS, TAG_LIBS, $have_TAG, and HAVE_TAG as a
# macro and as a conditional. One with no pkg-config module is found by its header and a function.
AC_DEFUN([DEVG_LIBRARY], [
AC_ARG_WITH([$2], [AS_HELP_STRING([--without-$2], [do without $4])], [want=$withval], [want=check])
have_$1=no
AS_IF([test $hosted = yes && test "$want" != no], [
	m4_ifval([$3], [PKG_CHECK_MODULES([$1], [$3], [have_$1=yes], [:])],
		[AC_CHECK_HEADER([$5], [AC_CHECK_LIB([$6], [$7], [have_$1=yes $1_LIBS=-l$6])])
		AC_SUBST([$1_LIBS])])
	AS_IF([test $have_$1 = no && test "$want" = yes], [AC_MSG_ERROR([$2 was not found])])
])
AS_IF([test $have_$1 = yes], [AC_DEFINE([HAVE_$1], [1], [Define if $2 is used.])],
	[devg_left_out="$devg_left_out
  $2: $4"])
AM_CONDITIONAL([HAVE_$1], [test $have_$1 = yes])
])

AC_DEFUN([DEVG_REPORT], [
AS_IF([test $hosted = yes && test -n "$devg_left_out"],
	[AC_MSG_NOTICE([building without these libraries, and what needs them:$devg_left_out])])
])
