/* SPDX-License-Identifier: MIT */
/*
 * Part of <udi_gfx.h>: properties, their values, and the operators that describe an engine.
 *
 * Connectors and engines reuse the numbers 23 to 28 for unrelated properties. A negative value is
 * passed as its two's complement.
 */
#ifndef _UDI_GFX_VALUES_H
#define _UDI_GFX_VALUES_H

/* Properties of both connectors and engines */

#define UDI_GFX_PROP_ENABLE 0	 /* UDI_GFX_PROP_ENABLE_* */
#define UDI_GFX_PROP_INPUT 1	 /* the engine behind this unit, or -1 for black */
#define UDI_GFX_PROP_WIDTH 2	 /* pixels; setting it can alter the height */
#define UDI_GFX_PROP_HEIGHT 3	 /* pixels; set it after the width */
#define UDI_GFX_PROP_CUSTOM 1024 /* from here up, the driver's own */

/* Unless enabled, an engine is transparent and a connector shows nothing. */
#define UDI_GFX_PROP_ENABLE_DISABLED 0 /* state is kept, and DDC works */
#define UDI_GFX_PROP_ENABLE_ENABLED 1
#define UDI_GFX_PROP_ENABLE_RESET 2 /* state may be lost, and waking is slow */

/* Properties of engines */

#define UDI_GFX_PROP_CLIP 4	  /* UDI_GFX_CLIP_* */
#define UDI_GFX_PROP_UNIT_WIDTH 5 /* pixels in a tile, glyph or enlarged pixel */
#define UDI_GFX_PROP_UNIT_HEIGHT 6
#define UDI_GFX_PROP_TRANSLATEX 7 /* where the image's corner is on screen; signed */
#define UDI_GFX_PROP_TRANSLATEY 8
#define UDI_GFX_PROP_COLOR_BITS 22     /* depth of the operands of UDI_GFX_OPERATOR_RGB */
#define UDI_GFX_PROP_STOCK_FORMAT 27   /* UDI_GFX_STOCK_FORMAT_* */
#define UDI_GFX_PROP_OPERATOR_COUNT 28 /* length of the operator tree */

/* These have a number but no known meaning. Convention: no engine supports them. */
#define UDI_GFX_PROP_GL_VERSION 14
#define UDI_GFX_PROP_GLES_VERSION 15
#define UDI_GFX_PROP_STATE_BLOCK 16
#define UDI_GFX_PROP_GL_TARGET 23

/* What lies beyond the edge of an engine's image. The names are extensions. */
#define UDI_GFX_CLIP_INPUT 0   /* the engine behind it */
#define UDI_GFX_CLIP_TILE 1    /* the image again */
#define UDI_GFX_CLIP_CARRY_X 2 /* a row runs on into the next row */
#define UDI_GFX_CLIP_CARRY_Y 3 /* a column runs on into the next column */

/*
 * Choosing a stock format turns an engine into an ordinary framebuffer, adjusting its other
 * properties to suit. Changing those can put the format back to UNKNOWN.
 *
 * Convention: a name lists the fields from bit 0 of a little-endian pixel, so B8G8R8X8 is
 * 0xXXRRGGBB, and N8 indexes a palette. If the engine's tree says otherwise, believe the tree.
 */
#define UDI_GFX_STOCK_FORMAT_UNKNOWN 0
#define UDI_GFX_STOCK_FORMAT_R8G8B8X8 1
#define UDI_GFX_STOCK_FORMAT_B8G8R8X8 2
#define UDI_GFX_STOCK_FORMAT_R8G8B8 3
#define UDI_GFX_STOCK_FORMAT_B8G8R8 4
#define UDI_GFX_STOCK_FORMAT_R5G6B5 5
#define UDI_GFX_STOCK_FORMAT_B5G6R5 6
#define UDI_GFX_STOCK_FORMAT_R5G5B5X1 7
#define UDI_GFX_STOCK_FORMAT_B5G5R5X1 8
#define UDI_GFX_STOCK_FORMAT_N8 9

/* Properties of connectors. Convention: porches and pulses are lengths, in pixels or lines. */

#define UDI_GFX_PROP_SIGNAL 23	       /* UDI_GFX_SIGNAL_*; may reset the timing */
#define UDI_GFX_PROP_CONNECTOR_TYPE 24 /* UDI_GFX_CONNECTOR_*; read-only */
#define UDI_GFX_PROP_VGA_H_FRONT_PORCH 25
#define UDI_GFX_PROP_VGA_H_BACK_PORCH 26
#define UDI_GFX_PROP_VGA_H_SYNC 27
#define UDI_GFX_PROP_VGA_V_FRONT_PORCH 28
#define UDI_GFX_PROP_VGA_V_BACK_PORCH 29
#define UDI_GFX_PROP_VGA_V_SYNC 30
#define UDI_GFX_PROP_DOT_CLOCK 31      /* convention: Hz */
#define UDI_GFX_PROP_VGA_H_SYNC_POL 32 /* UDI_GFX_SYNC_POL_* */
#define UDI_GFX_PROP_VGA_V_SYNC_POL 33

/* Extension and convention */
#define UDI_GFX_SYNC_POL_NEGATIVE 0
#define UDI_GFX_SYNC_POL_POSITIVE 1
#define UDI_GFX_SYNC_POL_NONE 2

#define UDI_GFX_SIGNAL_HIDDEN 0
#define UDI_GFX_SIGNAL_INTEGRATED 0
#define UDI_GFX_SIGNAL_RGBHV 1
#define UDI_GFX_SIGNAL_RGBS 2
#define UDI_GFX_SIGNAL_RGSB 3
#define UDI_GFX_SIGNAL_YPBPR 4
#define UDI_GFX_SIGNAL_DVID 5
#define UDI_GFX_SIGNAL_YUV 6
#define UDI_GFX_SIGNAL_YIQ 7
#define UDI_GFX_SIGNAL_Y_UV 8
#define UDI_GFX_SIGNAL_Y_IQ 9
#define UDI_GFX_SIGNAL_HDMI 10
#define UDI_GFX_SIGNAL_TEXT 11
#define UDI_GFX_SIGNAL_CUSTOM 12

#define UDI_GFX_CONNECTOR_HIDDEN 0
#define UDI_GFX_CONNECTOR_VGA 1
#define UDI_GFX_CONNECTOR_DVI 2
#define UDI_GFX_CONNECTOR_SVIDEO 3
#define UDI_GFX_CONNECTOR_COMPONENT 4
#define UDI_GFX_CONNECTOR_HDMI 5
#define UDI_GFX_CONNECTOR_RF 6
#define UDI_GFX_CONNECTOR_SCART 7
#define UDI_GFX_CONNECTOR_COMPOSITE 8
#define UDI_GFX_CONNECTOR_MEMBUFFER 9

/*
 * Operators
 *
 * An engine publishes the formula for one of its pixels as an array of nodes, each an operator
 * with three arguments. Below, a, b and c are the values of the nodes that arguments 1, 2 and 3
 * refer to, while #1, #2 and #3 are those arguments taken as plain numbers. Unused ones are 0.
 *
 * Convention:
 *  - Node 0 gives the pixel. Nothing can refer to it, so a reference of 0 supplies the value 0.
 *  - Values wrap at 32 bits. Only DIV, FRC and RANGE see a sign, and FRC multiplies in 64 bits.
 *    Dividing by 0 yields 0, as does a read outside a buffer. A shift past 31 leaves just the fill.
 *  - Components run from 0 to 2^COLOR_BITS - 1, with 8 bits if the property is missing. YUV
 *    (BT.601) and YIQ (NTSC) use that whole range, with neutral chroma in the middle.
 *  - The highest alpha, or none at all, hides the input engine completely.
 *  - Coordinates are within the engine's image, after translation and clipping.
 */
#define UDI_GFX_OPERATOR_RGB 0	   /* the colour (a, b, c) */
#define UDI_GFX_OPERATOR_YUV 1	   /* the colour (a, b, c) */
#define UDI_GFX_OPERATOR_YIQ 2	   /* the colour (a, b, c) */
#define UDI_GFX_OPERATOR_I 3	   /* the colour (a, a, a) */
#define UDI_GFX_OPERATOR_ALPHA 4   /* colour a at opacity b */
#define UDI_GFX_OPERATOR_ADD 5	   /* a + b + #3 */
#define UDI_GFX_OPERATOR_SUB 6	   /* a - b - #3 */
#define UDI_GFX_OPERATOR_MUL 7	   /* a * b */
#define UDI_GFX_OPERATOR_DIV 8	   /* a / b */
#define UDI_GFX_OPERATOR_MAD 9	   /* a * b + c */
#define UDI_GFX_OPERATOR_FRC 10	   /* a * b / c */
#define UDI_GFX_OPERATOR_SHR 11	   /* a >> (b + #3) */
#define UDI_GFX_OPERATOR_SHL 12	   /* a << (b + #3) */
#define UDI_GFX_OPERATOR_ROR 13	   /* the c-bit word a, turned b places right */
#define UDI_GFX_OPERATOR_ROL 14	   /* the c-bit word a, turned b places left */
#define UDI_GFX_OPERATOR_SAR 15	   /* the c-bit word a >> b, repeating its top bit */
#define UDI_GFX_OPERATOR_SAL 16	   /* a << (b + #3), repeating its bottom bit */
#define UDI_GFX_OPERATOR_AND 17	   /* a & b */
#define UDI_GFX_OPERATOR_OR 18	   /* a | b | #3 */
#define UDI_GFX_OPERATOR_NOT 19	   /* ~a */
#define UDI_GFX_OPERATOR_XOR 20	   /* a ^ b ^ #3 */
#define UDI_GFX_OPERATOR_NEG 21	   /* -a */
#define UDI_GFX_OPERATOR_SEG 22	   /* the low #3 bits of a >> #2 */
#define UDI_GFX_OPERATOR_RANGE 23  /* a > b ? b : a < c ? c : a; b is the upper bound */
#define UDI_GFX_OPERATOR_CONST 24  /* #1 */
#define UDI_GFX_OPERATOR_ATTR 25   /* property[a + #2] of the same engine */
#define UDI_GFX_OPERATOR_SWITCH 26 /* node[#2 + a % #3] */
#define UDI_GFX_OPERATOR_BUFFER 27 /* buffer[a][b], counting #3-bit entries row by row */
#define UDI_GFX_OPERATOR_X 28	   /* x */
#define UDI_GFX_OPERATOR_Y 29	   /* y */
#define UDI_GFX_OPERATOR_TX 30	   /* x / UNIT_WIDTH */
#define UDI_GFX_OPERATOR_TY 31	   /* y / UNIT_HEIGHT */
#define UDI_GFX_OPERATOR_TXOFF 32  /* x % UNIT_WIDTH */
#define UDI_GFX_OPERATOR_TYOFF 33  /* y % UNIT_HEIGHT */
#define UDI_GFX_OPERATOR_INPUT 34  /* component #1 of the pixel underneath */
#define UDI_GFX_OPERATOR_DINPUT 35 /* component #3 of the input engine at (a, b) */

/* Extension and convention: the components that INPUT and DINPUT select */
#define UDI_GFX_COMPONENT_RED 0
#define UDI_GFX_COMPONENT_GREEN 1
#define UDI_GFX_COMPONENT_BLUE 2
#define UDI_GFX_COMPONENT_ALPHA 3

#endif /* _UDI_GFX_VALUES_H */
