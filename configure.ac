AC_PREREQ([2.69])
AC_INIT([pram-vm], [0.1.0])
dnl The date of that version, for the man page. debian/changelog has both as well.
AC_SUBST([RELEASE_DATE], [2026-12-20])
AC_CONFIG_SRCDIR([compiler/syntax/parser.y])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_SED

dnl The grammar uses bison's extensions, which the usual `bison -y` refuses.
AC_CHECK_PROGS([BISON], [bison])
AC_CHECK_PROGS([LEX], [flex])
AS_IF([test ! -f "$srcdir/compiler/syntax/parser.c" && { test -z "$BISON" || test -z "$LEX"; }],
      [AC_MSG_ERROR([bison and flex are needed to build from a checkout])])
AC_SUBST([YACC], ['$(BISON) -o y.tab.c'])
AC_SUBST([LEX_OUTPUT_ROOT], [lex.yy])

m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([pkg-config is needed to build from a checkout])])
PKG_CHECK_MODULES([DEPS], [jansson >= 2.13 zlib libedit])
PKG_CHECK_MODULES([CHECK], [check >= 0.13], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])
PKG_CHECK_MODULES([OPENCL], [OpenCL], [have_opencl=yes], [have_opencl=no])
AM_CONDITIONAL([HAVE_OPENCL], [test "$have_opencl" = yes])
AC_CHECK_HEADER([uthash.h], [], [AC_MSG_ERROR([uthash is needed])])
dnl `verify --safety` loads Z3 when it is asked for, so only the header is needed here.
AC_CHECK_HEADERS([z3.h], [AC_SEARCH_LIBS([dlopen], [dl])])
AC_SEARCH_LIBS([powl], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([iconv_open], [iconv])

AC_MSG_CHECKING([whether to build kernels for AVX2 and AVX-512])
saved_CFLAGS=$CFLAGS
CFLAGS="$CFLAGS -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512"
AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <immintrin.h>]],
                                [[return __builtin_cpu_supports("avx512vl");]])],
               [x86_kernels=yes; AC_DEFINE([HAVE_X86_KERNELS], [1], [Kernels for AVX2 and AVX-512.])],
               [x86_kernels=no])
CFLAGS=$saved_CFLAGS
AC_MSG_RESULT([$x86_kernels])
AM_CONDITIONAL([X86_KERNELS], [test "$x86_kernels" = yes])

AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers@<:@=LIST@:>@], [build with -fsanitize=LIST (address,undefined)])])
AS_IF([test "$enable_sanitizers" = yes], [enable_sanitizers=address,undefined])
AS_IF([test -n "$enable_sanitizers" && test "$enable_sanitizers" != no],
      [AC_SUBST([SANITIZE],
                ["-fsanitize=$enable_sanitizers -fno-sanitize-recover=all -fno-omit-frame-pointer"])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
