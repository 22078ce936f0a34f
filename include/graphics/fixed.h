/* SPDX-License-Identifier: MIT */
/*
 * On QNX this header holds macros for 16.16 fixed-point arithmetic.
 * devgkit defines none of that; the file is here so that sources which include it still compile.
 */
