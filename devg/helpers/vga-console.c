/* SPDX-License-Identifier: MIT */
/* The text console. Its characters and fonts lie in video memory, where any picture ruins them. */
#include "devg/helpers/vga.h"

#include "base/util.h"
#include "devg/context.h"

enum {
	SEQ_PLANE_MASK = 0x02,
	SEQ_FONT_SELECT = 0x03,
	SEQ_MEMORY_MODE = 0x04,
	GC_SET_RESET_ENABLE = 0x01,
	GC_ROTATE = 0x03,
	GC_READ_PLANE = 0x04,
	GC_MODE = 0x05,
	GC_MISC = 0x06,
	GC_MISC_GRAPHICS = 0x01,
	GC_BIT_MASK = 0x08
};

enum {
	CHARACTER_PLANE,
	ATTRIBUTE_PLANE,
	FONT_PLANE
};

#define PLANE_BYTES 0x10000u
#define TEXT_BYTES 0x8000u
#define GLYPH_BYTES 32u
#define FONT_BYTES (256 * GLYPH_BYTES)

struct disp_vga_console {
	uintptr_t vga;
	disp_vga_state_t registers;
	uint8_t dac_mask, dac[256 * 3];
	uint8_t *text; /* characters, attributes, then the two fonts in use; NULL in graphics */
};

/* A run of bytes in one plane. Offset and length are multiples of 4. */
struct span {
	uint8_t plane;
	uint32_t offset, bytes;
};

/* Makes the legacy window show one plane as plain bytes; copy_span() picks the plane. */
static const struct {
	uint16_t group;
	uint8_t index, value;
} planar_access[] = {
	{ VGA_SEQ, SEQ_PLANE_MASK, 0x00 }, { VGA_SEQ, SEQ_MEMORY_MODE, 0x06 },
	{ VGA_GC, GC_READ_PLANE, 0x00 },   { VGA_GC, GC_SET_RESET_ENABLE, 0x00 },
	{ VGA_GC, GC_ROTATE, 0x00 },	   { VGA_GC, GC_MODE, 0x00 },
	{ VGA_GC, GC_MISC, 0x05 },	   { VGA_GC, GC_BIT_MASK, 0xff },
};

static void copy_span(uintptr_t vga, uintptr_t window, struct span span, uint8_t *data, bool load)
{
	disp_vga_write(vga, VGA_SEQ, SEQ_PLANE_MASK, (uint8_t)(1u << span.plane));
	disp_vga_write(vga, VGA_GC, GC_READ_PLANE, span.plane);
	for (uint32_t i = 0; i < span.bytes; i += 4, data += 4) {
		if (load) {
			out32(window + span.offset + i, (uint32_t)data[3] << 24 |
								(uint32_t)data[2] << 16 |
								(uint32_t)data[1] << 8 | data[0]);
			continue;
		}
		const uint32_t word = in32(window + span.offset + i);

		for (unsigned byte = 0; byte < 4; byte++)
			data[byte] = (uint8_t)(word >> 8 * byte);
	}
}

/* Copies the spans to the card (`load`) or from it. They follow one another in `data`. */
static int copy_planes(uintptr_t vga, const struct span *spans, size_t count, uint8_t *data,
		       bool load)
{
	const uintptr_t window = (uintptr_t)disp_mmap_device_memory(
		DVG_VGA_WINDOW, PLANE_BYTES, DISP_PROT_READ | DISP_PROT_WRITE | DISP_PROT_NOCACHE,
		0);
	uint8_t earlier[DVG_COUNT(planar_access)];

	if (!window)
		return -1;
	for (size_t i = 0; i < DVG_COUNT(planar_access); i++) {
		earlier[i] = disp_vga_read(vga, planar_access[i].group, planar_access[i].index);
		disp_vga_write(vga, planar_access[i].group, planar_access[i].index,
			       planar_access[i].value);
	}
	for (size_t i = 0; i < count; data += spans[i++].bytes)
		copy_span(vga, window, spans[i], data, load);
	for (size_t i = 0; i < DVG_COUNT(planar_access); i++)
		disp_vga_write(vga, planar_access[i].group, planar_access[i].index, earlier[i]);
	disp_munmap_device_memory((void *)window, PLANE_BYTES);
	return 0;
}

/* Fonts 0 to 3 are 16 KiB apart, and 4 to 7 lie between them. */
static uint32_t font_offset(unsigned low_bits, unsigned high_bit)
{
	return ((low_bits & 3) * 2 + (high_bit & 1)) * FONT_BYTES;
}

static int copy_text(const disp_vga_console_t *console, bool load)
{
	const unsigned select = console->registers.seq[SEQ_FONT_SELECT];
	const struct span spans[] = {
		{ CHARACTER_PLANE, 0, TEXT_BYTES },
		{ ATTRIBUTE_PLANE, 0, TEXT_BYTES },
		{ FONT_PLANE, font_offset(select, select >> 4), FONT_BYTES },
		{ FONT_PLANE, font_offset(select >> 2, select >> 5), FONT_BYTES },
	};
	const bool one_font = spans[2].offset == spans[3].offset;

	return copy_planes(console->vga, spans, DVG_COUNT(spans) - one_font, console->text, load);
}

/* A card that no firmware has started looks like a text mode, but its memory is switched off. */
static bool shows_text(const disp_vga_state_t *registers)
{
	return (registers->misc_out & VGA_MISC_RAM_ENABLE) &&
	       !(registers->gc[GC_MISC] & GC_MISC_GRAPHICS);
}

disp_vga_console_t *disp_vga_console_save(disp_adapter_t *adapter, uintptr_t vga)
{
	disp_vga_console_t *const console = devg_host_alloc(sizeof(*console));

	if (!console)
		return NULL;
	console->vga = vga;
	dvg_vga_read_registers(vga, &console->registers);
	console->dac_mask = in8(vga + VGA_DAC_MASK);
	dvg_vga_read_dac(vga, console->dac, sizeof(console->dac));
	if (!shows_text(&console->registers))
		return console;
	console->text = devg_host_alloc(2 * TEXT_BYTES + 2 * FONT_BYTES);
	if (!console->text) {
		devg_host_free(console);
		return NULL;
	}
	if (copy_text(console, false)) {
		disp_log(adapter, DEVG_LOG_WARNING, "the console's text and font will be lost: %s",
			 devg_error_message());
		devg_host_free(console->text);
		console->text = NULL;
	}
	return console;
}

void disp_vga_console_restore(disp_vga_console_t *console)
{
	if (!console)
		return;
	dvg_vga_write_registers(console->vga, &console->registers);
	if (console->text)
		copy_text(console, true);
	dvg_vga_write_dac(console->vga, console->dac, sizeof(console->dac));
	out8(console->vga + VGA_DAC_MASK, console->dac_mask);
	devg_host_free(console->text);
	devg_host_free(console);
}

/* `count` glyphs of 32 bytes, from glyph `start` of the first font on. */
static int copy_glyphs(char *font, int count, int start, bool load)
{
	const int limit = PLANE_BYTES / GLYPH_BYTES;

	if (!font || start < 0 || count < 0 || count > limit - start) {
		devg_error_set(DEVG_ERR_INVALID, "%d glyphs from %d on are not in the font plane",
			       count, start);
		return -1;
	}
	const struct span span = { FONT_PLANE, (uint32_t)start * GLYPH_BYTES,
				   (uint32_t)count * GLYPH_BYTES };

	return copy_planes(DISP_VGA_PORTS, &span, 1, (uint8_t *)font, load);
}

int disp_vgafont_load(char *font, int count, int start)
{
	return copy_glyphs(font, count, start, true);
}

int disp_vgafont_save(char *font, int count, int start)
{
	return copy_glyphs(font, count, start, false);
}

int disp_vgafont_push(void)
{
	struct dvg_context *const context = dvg_context_of(NULL);

	if (context && !context->vga_font)
		context->vga_font = devg_host_alloc(FONT_BYTES);
	if (!context || !context->vga_font)
		return -1;
	return disp_vgafont_save(context->vga_font, FONT_BYTES / GLYPH_BYTES, 0);
}

int disp_vgafont_pop(void)
{
	const struct dvg_context *const context = dvg_context_of(NULL);

	if (!context || !context->vga_font) {
		devg_error_set(DEVG_ERR_INVALID, "no font has been pushed");
		return -1;
	}
	return disp_vgafont_load(context->vga_font, FONT_BYTES / GLYPH_BYTES, 0);
}
