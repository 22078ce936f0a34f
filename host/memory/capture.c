/* SPDX-License-Identifier: MIT */
/* The picture that the file's "framebuffer" line points to. */
#include "host/memory/memory.h"
#include "host/posix/range.h"

static uint64_t evaluate(const struct memory_bus *memory, struct memory_operand operand)
{
	return operand.is_register ? dvg_memory_peek(memory, operand.value) : operand.value;
}

static uint32_t widen(uint32_t field, unsigned bits)
{
	field &= (1u << bits) - 1;
	return field << (8 - bits) | field >> (2 * bits - 8);
}

static uint32_t to_rgb(devg_format format, uint32_t pixel)
{
	const unsigned green_bits = format == DEVG_FORMAT_RGB565 ? 6 : 5;

	if (devg_format_bits(format) > 16)
		return pixel;
	return widen(pixel >> (5 + green_bits), 5) << 16 | widen(pixel >> 5, green_bits) << 8 |
	       widen(pixel, 5);
}

devg_status dvg_memory_capture(struct dvg_bus *bus, uint32_t *pixels, uint32_t width,
			       uint32_t height)
{
	const struct memory_bus *const memory = memory_of(bus);
	const struct memory_rules *const file = &memory->file;
	const unsigned pixel_bytes = devg_format_bits(file->frame_format) / 8;
	const size_t row_bytes = (size_t)width * pixel_bytes;
	const uint64_t address = evaluate(memory, file->frame_address);
	const uint64_t stride = evaluate(memory, file->frame_stride);

	if (!file->has_frame)
		return devg_error_set(
			DEVG_ERR_UNSUPPORTED,
			"a capture of the memory device needs a 'framebuffer' line in "
			"its file");
	for (uint32_t y = 0; y < height; y++, pixels += width) {
		const uint64_t row = address + y * (stride ? stride : row_bytes);

		if (pread(memory->fd, pixels, row_bytes, (off_t)row) != (ssize_t)row_bytes)
			return devg_error_set(DEVG_ERR_IO, "cannot read the frame buffer at 0x%llx",
					      (unsigned long long)row);
		/* From the right, as the pixels grow in place. */
		for (size_t x = width; x-- > 0;) {
			const uint32_t pixel =
				dvg_load_le((uint8_t *)pixels + x * pixel_bytes, pixel_bytes);

			pixels[x] = 0xff000000u | to_rgb(file->frame_format, pixel);
		}
	}
	return DEVG_OK;
}
