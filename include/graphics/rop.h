/* SPDX-License-Identifier: MIT */
/*
 * On QNX this header holds names and tests for the ternary raster operations.
 * devgkit defines none of that; the file is here so that sources which include it still compile.
 */
