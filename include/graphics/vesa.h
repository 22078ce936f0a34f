/* SPDX-License-Identifier: MIT */
/*
 * On QNX this header holds the VBE structures and the vesa_* calls.
 * devgkit defines none of that; the file is here so that sources which include it still compile.
 */
