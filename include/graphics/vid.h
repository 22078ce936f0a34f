/* SPDX-License-Identifier: MIT */
/*
 * On QNX this header holds the obsolete video overlay interface.
 * devgkit defines none of that; the file is here so that sources which include it still compile.
 */
