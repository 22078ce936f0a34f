/* SPDX-License-Identifier: MIT */
/* The picture on QEMU's screen. */
#include "base/util.h"
#include "host/posix/pci.h"
#include "host/qemu/qemu.h"

#include <stdlib.h>
#include <string.h>

#define VGA_ATTRIBUTE 0x3c0
#define VGA_ATTRIBUTE_SHOW 0x20
#define VGA_STATUS_MONO 0x3ba
#define VGA_STATUS_COLOR 0x3da

/* Reading the status makes the attribute port expect an index; only one of the two is decoded. */
static void expect_attribute_index(struct qemu_link *link)
{
	dvg_qemu_read(link, DVG_SPACE_PORT, VGA_STATUS_MONO, 1);
	dvg_qemu_read(link, DVG_SPACE_PORT, VGA_STATUS_COLOR, 1);
}

static void set_attribute_index(struct qemu_link *link, uint32_t index)
{
	dvg_qemu_write(link, DVG_SPACE_PORT, VGA_ATTRIBUTE, 1, index);
	expect_attribute_index(link);
}

/*
 * QEMU's VGA blanks the last frame that it drew, which without a user interface may be of an
 * earlier mode. So a blanked chip draws one frame unblanked first. Tells whether it was blanked.
 */
static bool size_blank_screen(struct qemu_link *link)
{
	expect_attribute_index(link);
	const uint32_t index = dvg_qemu_read(link, DVG_SPACE_PORT, VGA_ATTRIBUTE, 1);

	if (index & VGA_ATTRIBUTE_SHOW)
		return false;
	set_attribute_index(link, index | VGA_ATTRIBUTE_SHOW);
	dvg_qemu_redraw(link);
	set_attribute_index(link, index);
	return true;
}

static devg_status convert_ppm(const struct qemu_dump *dump, uint32_t *pixels, uint32_t width,
			       uint32_t height)
{
	char header[32] = "";
	char *rest = header + 2;

	memcpy(header, dump->data, DVG_MIN(dump->bytes, sizeof(header) - 1));
	const unsigned long shown_width = strtoul(rest, &rest, 10);
	const unsigned long shown_height = strtoul(rest, &rest, 10);
	const unsigned long full_scale = strtoul(rest, &rest, 10);
	const size_t header_bytes = (size_t)(rest - header) + 1;

	if (strncmp(header, "P6", 2) != 0 || full_scale != 255)
		return devg_error_set(DEVG_ERR_IO, "QEMU's screen dump is not a PPM file");
	if (shown_width != width || shown_height != height)
		return devg_error_set(DEVG_ERR_DRIVER, "QEMU shows %lux%lu, not %ux%u", shown_width,
				      shown_height, width, height);
	if (!height || dump->bytes < header_bytes + (size_t)3 * width * height)
		return devg_error_set(DEVG_ERR_IO, "QEMU's screen dump is cut short");
	/* Against the format's rules, some releases pad each row to a multiple of 4 bytes. */
	const size_t row_bytes = (dump->bytes - header_bytes) / height;

	for (size_t y = 0; y < height; y++) {
		const uint8_t *rgb = dump->data + header_bytes + y * row_bytes;

		for (size_t x = 0; x < width; x++, rgb += 3)
			*pixels++ = 0xff000000u | (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 |
				    rgb[2];
	}
	return DEVG_OK;
}

devg_status dvg_qemu_capture(struct dvg_bus *bus, uint32_t *pixels, uint32_t width, uint32_t height)
{
	struct qemu_bus *const qemu = qemu_of(bus);
	struct qemu_dump dump;
	devg_status status = DEVG_OK;

	pthread_mutex_lock(&qemu->mutex);
	dvg_qemu_memory_settle(qemu);
	dvg_qemu_memory_push(qemu);
	if (qemu->machine->refresh)
		qemu->machine->refresh(qemu->link);
	else
		dvg_qemu_memory_mark_dirty(qemu);
	const bool blanked =
		bus->identity.pci_class == DVG_PCI_CLASS_VGA && size_blank_screen(qemu->link);

	if (qemu->machine->lit_when && !dvg_qemu_all_hold(qemu->link, qemu->machine->lit_when)) {
		for (size_t i = 0; i < (size_t)width * height; i++)
			pixels[i] = 0xff000000u;
	} else if (dvg_qemu_dump_screen(qemu->link, &dump)) {
		status = convert_ppm(&dump, pixels, width, height);
		dvg_qemu_dump_release(&dump);
	}
	/* Where that frame is the video memory itself, QEMU 7 has just erased the picture. */
	if (blanked)
		dvg_qemu_memory_repair(qemu);
	pthread_mutex_unlock(&qemu->mutex);
	return status ? status : dvg_bus_check(bus);
}
