/* SPDX-License-Identifier: MIT */
/*
 * On QNX this header holds inline byte-order and memory-copy helpers.
 * devgkit defines none of that; the file is here so that sources which include it still compile.
 */
