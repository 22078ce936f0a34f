/* SPDX-License-Identifier: MIT */
/* The requests that describe, read and write buffers. */
#include "udi-adapter/provider/provider.h"

#include <string.h>

struct buffer {
	struct image *image;
	uint32_t part;
	struct plane plane;
	/* After open_area(): the request's rectangle. */
	uint8_t *corner;
	size_t stride_bytes, row_bytes;
};

static bool is_cursor(const struct buffer *buffer)
{
	return buffer->image == &buffer->image->connector->config.engines[CURSOR].own;
}

static bool is_palette(const struct buffer *buffer)
{
	return buffer->part == UDI_GFX_DEVG_PALETTE_PART;
}

/* The cursor's image has no palette, so that number serves for the display's. */
static struct buffer find_buffer(const udi_cb_t *gcb, uint32_t index)
{
	provider *state = dvg_provider_of(gcb);
	struct buffer buffer = { .image = state ? dvg_image_find(state, index) : NULL,
				 .part = index % UDI_GFX_DEVG_IMAGE_PARTS };

	if (buffer.image && is_cursor(&buffer) && is_palette(&buffer))
		buffer.plane = (struct plane){ PALETTE_ENTRIES, 1, 32 };
	else if (buffer.image)
		buffer.plane = dvg_image_plane(buffer.image, buffer.part);
	return buffer;
}

void dvg_buffer_info_req(udi_gfx_buffer_info_cb_t *cb)
{
	const struct plane plane = find_buffer(UDI_GCB(cb), cb->buffer_index).plane;

	udi_gfx_buffer_info_ack(
		cb, plane.width, plane.height, plane.bits,
		plane.bits ? UDI_GFX_BUFFER_INFO_FLAG_R | UDI_GFX_BUFFER_INFO_FLAG_W : 0);
}

/* Entries are little-endian, but devg takes palettes and cursors as words of the host. */
static void convert_words(const struct buffer *buffer, uint8_t *row)
{
	if (!is_cursor(buffer) && !is_palette(buffer))
		return;
	for (uint8_t *at = row; at < row + buffer->row_bytes; at += 4) {
		const uint32_t word = at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 |
				      (uint32_t)at[3] << 24;

		memcpy(at, &word, sizeof(word));
	}
}

/* A palette is edited in a copy, which is then stored whole. One never written is the display's. */
static devg_status copy_palette(const struct buffer *buffer, uint32_t *colors)
{
	const struct image *image = buffer->image;

	if (image->palette) {
		memcpy(colors, image->palette, PALETTE_ENTRIES * sizeof(*colors));
		return DEVG_OK;
	}
	const devg_status status =
		devg_display_get_palette(image->connector->display, 0, PALETTE_ENTRIES, colors);
	for (uint32_t i = 0; i < PALETTE_ENTRIES && !is_cursor(buffer); i++)
		colors[i] |= 0xff000000;
	return status;
}

static udi_status_t open_area(const udi_gfx_buffer_cb_t *cb, struct buffer *buffer)
{
	provider *state = dvg_provider_of(UDI_GCB(cb));

	if (!state)
		return UDI_STAT_INVALID_STATE;
	*buffer = find_buffer(UDI_GCB(cb), cb->buffer_index);

	const struct plane plane = buffer->plane;
	if (!plane.bits || cb->x > plane.width || cb->width > plane.width - cb->x ||
	    cb->y > plane.height || cb->height > plane.height - cb->y)
		return UDI_STAT_NOT_UNDERSTOOD;

	struct devg_pixels pixels;
	const devg_status status = is_palette(buffer) ? copy_palette(buffer, state->palette) :
							dvg_image_map(buffer->image, &pixels);
	if (status)
		return status == DEVG_ERR_NO_MEMORY ? UDI_STAT_RESOURCE_UNAVAIL :
						      UDI_STAT_HW_PROBLEM;
	buffer->corner = is_palette(buffer) ? (uint8_t *)state->palette : pixels.data[buffer->part];
	buffer->stride_bytes = is_palette(buffer) ? 0 : pixels.stride_bytes[buffer->part];
	buffer->corner += cb->y * buffer->stride_bytes + cb->x * plane.bits / 8;
	buffer->row_bytes = cb->width * plane.bits / 8;
	return UDI_OK;
}

static void read_done(udi_cb_t *gcb, udi_buf_t *buf)
{
	udi_gfx_buffer_cb_t *cb = UDI_MCB(gcb, udi_gfx_buffer_cb_t);

	devg_host_free(*(void **)gcb->scratch);
	cb->buffer = buf;
	udi_gfx_buffer_read_ack(cb);
}

/* The rows are copied first, as other requests may free the image before the callback. */
void dvg_buffer_read_req(udi_gfx_buffer_cb_t *cb)
{
	struct buffer buffer;
	const udi_status_t status = open_area(cb, &buffer);
	uint8_t *rows = status ? NULL : devg_host_alloc(buffer.row_bytes * cb->height + 1);

	if (!rows) {
		udi_gfx_buffer_read_nak(cb, status ? status : UDI_STAT_RESOURCE_UNAVAIL);
		return;
	}
	for (size_t y = 0; y < cb->height; y++) {
		memcpy(rows + y * buffer.row_bytes, buffer.corner + y * buffer.stride_bytes,
		       buffer.row_bytes);
		convert_words(&buffer, rows + y * buffer.row_bytes);
	}
	*(void **)cb->gcb.scratch = rows;
	buf_replace(read_done, UDI_GCB(cb), cb->buffer, rows, buffer.row_bytes * cb->height);
}

static devg_status store_palette(const struct buffer *buffer, const uint32_t *colors)
{
	struct image *image = buffer->image;
	struct connector *connector = image->connector;
	/* A PAL8 mode can show the framebuffer's colours only if the display's palette has them. */
	const bool for_display = is_cursor(buffer) || (image == &connector->config.engines[0].own &&
						       connector->mode.format == DEVG_FORMAT_PAL8);

	if (for_display && connector->has_mode) {
		const devg_status status =
			devg_display_set_palette(connector->display, 0, PALETTE_ENTRIES, colors);

		if (status || is_cursor(buffer))
			return status;
	}
	if (!image->palette)
		image->palette = devg_host_alloc(PALETTE_ENTRIES * sizeof(*colors));
	if (!image->palette)
		return DEVG_ERR_NO_MEMORY;
	memcpy(image->palette, colors, PALETTE_ENTRIES * sizeof(*colors));
	dvg_image_damage(image, NULL);
	return image->surface ?
		       devg_surface_set_palette(image->surface, 0, PALETTE_ENTRIES, colors) :
		       DEVG_OK;
}

static udi_status_t write_area(const udi_gfx_buffer_cb_t *cb, const struct buffer *buffer)
{
	struct image *image = buffer->image;
	const struct devg_rect area = { (int32_t)cb->x, (int32_t)cb->y, (int32_t)cb->width,
					(int32_t)cb->height };
	/* Only in these formats is an entry exactly one pixel. */
	const bool is_pixels =
		image->format < DEVG_FORMAT_YUY2 || image->format == DEVG_FORMAT_AYUV;
	devg_status status = DEVG_OK;

	if (buf_bytes(cb->buffer) < buffer->row_bytes * cb->height)
		return UDI_STAT_DATA_UNDERRUN;
	if (!cb->width || !cb->height)
		return UDI_OK;
	for (size_t y = 0; y < cb->height; y++) {
		uint8_t *row = buffer->corner + y * buffer->stride_bytes;

		udi_buf_read(cb->buffer, y * buffer->row_bytes, buffer->row_bytes, row);
		convert_words(buffer, row);
	}
	if (is_palette(buffer))
		status = store_palette(buffer, image->connector->provider->palette);
	else
		dvg_image_damage(image, is_pixels ? &area : NULL);
	return dvg_udi_status(status ? status : dvg_scene_show_damage(image->connector));
}

void dvg_buffer_write_req(udi_gfx_buffer_cb_t *cb)
{
	struct buffer buffer;
	udi_status_t status = open_area(cb, &buffer);

	if (!status)
		status = write_area(cb, &buffer);
	if (status)
		udi_gfx_buffer_write_nak(cb, status);
	else
		udi_gfx_buffer_write_ack(cb);
}
