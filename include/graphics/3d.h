/* SPDX-License-Identifier: MIT */
/*
 * On QNX this header holds part of the 3D interface.
 * devgkit defines none of that; the file is here so that sources which include it still compile.
 */
