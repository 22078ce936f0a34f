/* SPDX-License-Identifier: MIT */
#include "tools/udi/names.h"

#include <stdio.h>
#include <string.h>

#define STANDARD(property) .name = #property, .number = UDI_GFX_PROP_##property
#define CUSTOM(property) .name = #property, .number = UDI_GFX_DEVG_PROP_##property
#define STATES "disabled enabled reset "
#define POLARITIES "negative positive none "
#define SUPPORTS "absent software hardware "
#define FORMATS                                                                           \
	"xrgb8888 rgb888 rgb565 argb1555 pal8 argb8888 a8 yuy2 uyvy yvyu vyuy ayuv nv12 " \
	"yuv420 yuv422 yuv410 "

static const struct property_name connector_properties[] = {
	{ STANDARD(ENABLE), .values = STATES },
	{ STANDARD(INPUT) },
	{ STANDARD(WIDTH) },
	{ STANDARD(HEIGHT) },
	{ STANDARD(CLIP) },
	{ STANDARD(SIGNAL),
	  .values = "integrated RGBHV RGBS RGsB YPbPr DVI-D YUV YIQ Y/UV Y/IQ HDMI text custom " },
	{ STANDARD(CONNECTOR_TYPE),
	  .values = "hidden VGA DVI S-Video component HDMI RF SCART composite memory " },
	{ STANDARD(VGA_H_FRONT_PORCH) },
	{ STANDARD(VGA_H_SYNC) },
	{ STANDARD(VGA_H_BACK_PORCH) },
	{ STANDARD(VGA_V_FRONT_PORCH) },
	{ STANDARD(VGA_V_SYNC) },
	{ STANDARD(VGA_V_BACK_PORCH) },
	{ STANDARD(DOT_CLOCK) },
	{ STANDARD(VGA_H_SYNC_POL), .values = POLARITIES },
	{ STANDARD(VGA_V_SYNC_POL), .values = POLARITIES },
	{ CUSTOM(MODE_FORMAT), .values = FORMATS },
	{ CUSTOM(FRAMES) },
	{ CUSTOM(INTERLACED) },
	{ CUSTOM(POWER), .values = "on standby suspend ? off " },
	{ CUSTOM(FIRST_ENGINE) },
	{ CUSTOM(CURSOR_ENGINE) },
	{ CUSTOM(DISPLAY_PALETTE) },
	{ CUSTOM(RETRACE_COUNT) },
	{ CUSTOM(VIDEO_MEMORY_KIB) },
	{ CUSTOM(MODE_FORMATS), .is_hex = true },
	{ CUSTOM(STRIDE_BYTES) },
	{ CUSTOM(PLANE_COUNT) },
	{ CUSTOM(CURSOR_SUPPORT), .values = SUPPORTS },
	{ CUSTOM(RETRACE_SUPPORT), .values = SUPPORTS },
	{ CUSTOM(FLIP_SUPPORT), .values = SUPPORTS },
	{ CUSTOM(PALETTE_SUPPORT), .values = SUPPORTS },
	{ CUSTOM(GAMMA_SUPPORT), .values = SUPPORTS },
	{ CUSTOM(DPMS_SUPPORT), .values = SUPPORTS },
	{ CUSTOM(EDID_SUPPORT), .values = SUPPORTS },
	{ CUSTOM(I2C_SUPPORT), .values = SUPPORTS },
	{ CUSTOM(MIN_CLOCK_KHZ) },
	{ CUSTOM(MAX_CLOCK_KHZ) },
	{ CUSTOM(MAX_WIDTH) },
	{ CUSTOM(MAX_HEIGHT) },
	{ CUSTOM(WIDTH_STEP) },
	{ 0 },
};

static const struct property_name engine_properties[] = {
	{ STANDARD(ENABLE), .values = STATES },
	{ STANDARD(INPUT) },
	{ STANDARD(WIDTH) },
	{ STANDARD(HEIGHT) },
	{ STANDARD(CLIP), .values = "input tile carry-x carry-y " },
	{ STANDARD(UNIT_WIDTH) },
	{ STANDARD(UNIT_HEIGHT) },
	{ STANDARD(TRANSLATEX) },
	{ STANDARD(TRANSLATEY) },
	{ STANDARD(GL_VERSION) },
	{ STANDARD(GLES_VERSION) },
	{ STANDARD(STATE_BLOCK) },
	{ STANDARD(COLOR_BITS) },
	{ STANDARD(GL_TARGET) },
	{ STANDARD(STOCK_FORMAT),
	  .values = "unknown R8G8B8X8 B8G8R8X8 R8G8B8 B8G8R8 R5G6B5 B5G6R5 R5G5B5X1 B5G5R5X1 N8 " },
	{ STANDARD(OPERATOR_COUNT) },
	{ CUSTOM(IMAGE) },
	{ CUSTOM(PALETTE) },
	{ CUSTOM(FORMAT), .values = FORMATS },
	{ CUSTOM(SOURCE_X) },
	{ CUSTOM(SOURCE_Y) },
	{ CUSTOM(SOURCE_WIDTH) },
	{ CUSTOM(SOURCE_HEIGHT) },
	{ CUSTOM(FLAGS) },
	{ CUSTOM(BLEND), .is_hex = true },
	{ CUSTOM(M1) },
	{ CUSTOM(M2) },
	{ CUSTOM(ALPHA_MAP) },
	{ CUSTOM(KEY_MODE) },
	{ CUSTOM(KEY), .is_hex = true },
	{ CUSTOM(BRIGHTNESS) },
	{ CUSTOM(CONTRAST) },
	{ CUSTOM(SATURATION) },
	{ CUSTOM(HUE) },
	{ CUSTOM(PLACEMENT) },
	{ CUSTOM(PLANE_FORMATS), .is_hex = true },
	{ CUSTOM(PLANE_FEATURES), .is_hex = true },
	{ CUSTOM(PLANE_MAX_WIDTH) },
	{ CUSTOM(PLANE_MAX_HEIGHT) },
	{ 0 },
};

const char *unit_kind_name(enum devg_udi_unit kind)
{
	return kind == DEVG_UDI_ENGINE ? "engine" : "connector";
}

const struct property_name *property_names(enum devg_udi_unit kind)
{
	return kind == DEVG_UDI_ENGINE ? engine_properties : connector_properties;
}

bool property_value_name(const struct property_name *property, uint32_t value, char name[32])
{
	const char *word = property->values ? property->values : "";

	for (; *word && value; value--)
		word += strcspn(word, " ") + 1;
	snprintf(name, 32, "%.*s", (int)strcspn(word, " "), word);
	return *word != '\0';
}

const struct operator_name *operator_name(uint32_t op)
{
	/* In the order of their numbers. */
	static const struct operator_name operators[] = {
		{ "RGB", "nnn" },  { "YUV", "nnn" }, { "YIQ", "nnn" },	  { "I", "n" },
		{ "ALPHA", "nn" }, { "ADD", "nnk" }, { "SUB", "nnk" },	  { "MUL", "nn" },
		{ "DIV", "nn" },   { "MAD", "nnn" }, { "FRC", "nnn" },	  { "SHR", "nnk" },
		{ "SHL", "nnk" },  { "ROR", "nnn" }, { "ROL", "nnn" },	  { "SAR", "nnn" },
		{ "SAL", "nnk" },  { "AND", "nn" },  { "OR", "nnk" },	  { "NOT", "n" },
		{ "XOR", "nnk" },  { "NEG", "n" },   { "SEG", "nkk" },	  { "RANGE", "nnn" },
		{ "CONST", "k" },  { "ATTR", "nk" }, { "SWITCH", "nkk" }, { "BUFFER", "nnk" },
		{ "X", "" },	   { "Y", "" },	     { "TX", "" },	  { "TY", "" },
		{ "TXOFF", "" },   { "TYOFF", "" },  { "INPUT", "k" },	  { "DINPUT", "nnk" },
	};
	_Static_assert(sizeof(operators) / sizeof(operators[0]) == UDI_GFX_OPERATOR_DINPUT + 1,
		       "every operator has a name");

	return op <= UDI_GFX_OPERATOR_DINPUT ? &operators[op] : NULL;
}
