/* SPDX-License-Identifier: MIT */
/*
 * On QNX this header holds the capture interface that vcap.h replaced.
 * devgkit defines none of that; the file is here so that sources which include it still compile.
 */
