/* SPDX-License-Identifier: MIT */
/* The memory behind buffers. An image gets its pixels when it is first shown or touched. */
#include "udi-adapter/provider/provider.h"

#include <string.h>

#define MAX_CREATED 4096

struct plane dvg_image_plane(const struct image *image, uint32_t plane)
{
	/* From NV12 on: the planes, the bits of a chroma entry, and the pixels that it serves. */
	static const struct {
		uint8_t planes, bits, across, down;
	} planar[] = { { 2, 16, 2, 2 }, { 3, 8, 2, 2 }, { 3, 8, 2, 1 }, { 3, 8, 4, 4 } };
	const devg_format format = image->format;

	if (plane == 0) {
		const bool paired = format >= DEVG_FORMAT_YUY2 && format <= DEVG_FORMAT_VYUY;

		return (struct plane){ DVG_ROUND_UP(image->width, paired ? 2U : 1U), image->height,
				       devg_format_bits(format) };
	}
	if (format == DEVG_FORMAT_PAL8 && plane == UDI_GFX_DEVG_PALETTE_PART)
		return (struct plane){ PALETTE_ENTRIES, 1, 32 };
	const uint32_t row = (uint32_t)format - DEVG_FORMAT_NV12;
	if (row >= DVG_COUNT(planar) || plane >= planar[row].planes)
		return (struct plane){ 0, 0, 0 };
	return (struct plane){ DVG_DIV_UP(image->width, planar[row].across),
			       DVG_DIV_UP(image->height, planar[row].down), planar[row].bits };
}

/* Wraps to a huge number for an engine's own image. */
static uint32_t created_slot(const provider *state, uint32_t buffer)
{
	return buffer / UDI_GFX_DEVG_IMAGE_PARTS - state->connector_count * ENGINES;
}

bool dvg_image_is_created(const provider *state, uint32_t buffer)
{
	const uint32_t slot = created_slot(state, buffer);

	return buffer % UDI_GFX_DEVG_IMAGE_PARTS == 0 && slot < state->created_count &&
	       state->created[slot];
}

struct image *dvg_image_find(provider *state, uint32_t buffer)
{
	const uint32_t engine = buffer / UDI_GFX_DEVG_IMAGE_PARTS;
	const uint32_t slot = created_slot(state, buffer);

	if (engine / ENGINES < state->connector_count)
		return &state->connectors[engine / ENGINES].config.engines[engine % ENGINES].own;
	return slot < state->created_count ? state->created[slot] : NULL;
}

/* Lays the planes out one after another from `base`, if there is one, and gives their bytes. */
static size_t lay_out(const struct image *image, uint8_t *base, struct devg_pixels *pixels)
{
	size_t bytes = 0;

	for (uint32_t i = 0; i < DEVG_MAX_PLANES; i++) {
		const struct plane plane = dvg_image_plane(image, i);

		pixels->data[i] = base ? base + bytes : NULL;
		pixels->stride_bytes[i] = plane.width * plane.bits / 8;
		bytes += (size_t)pixels->stride_bytes[i] * plane.height;
	}
	return bytes;
}

static bool is_engine(const struct image *image, uint32_t index)
{
	return image == &image->connector->config.engines[index].own;
}

devg_status dvg_image_map(struct image *image, struct devg_pixels *pixels)
{
	*pixels = (struct devg_pixels){ .size = sizeof(*pixels) };
	if (!image->surface && !image->staging) {
		if (image->connector->has_mode && !is_engine(image, CURSOR)) {
			const devg_status status = dvg_image_make_surface(image);

			if (status)
				return status;
		} else {
			image->staging = devg_host_alloc(lay_out(image, NULL, pixels));
			if (!image->staging)
				return DEVG_ERR_NO_MEMORY;
			dvg_image_damage(image, NULL);
		}
	}
	if (image->surface)
		return devg_surface_map(image->surface, pixels);
	lay_out(image, image->staging, pixels);
	return DEVG_OK;
}

static devg_status create_surface(struct image *image, enum devg_memory memory)
{
	return devg_surface_create(image->connector->display, image->width, image->height,
				   image->format, memory, &image->surface);
}

static devg_status copy_staging(const struct image *image)
{
	struct devg_pixels from, to = { .size = sizeof(to) };
	const devg_status status = devg_surface_map(image->surface, &to);

	lay_out(image, image->staging, &from);
	for (uint32_t i = 0; i < DEVG_MAX_PLANES && !status; i++) {
		const size_t rows = dvg_image_plane(image, i).height;

		for (size_t y = 0; y < rows; y++)
			memcpy(to.data[i] + y * to.stride_bytes[i],
			       from.data[i] + y * from.stride_bytes[i], from.stride_bytes[i]);
	}
	return status;
}

/* Staging is dropped but not freed: it still belongs to the transaction's copy of the config. */
devg_status dvg_image_make_surface(struct image *image)
{
	if (image->surface)
		return DEVG_OK;

	/*
	 * The plain framebuffer goes where the chip can show it without a copy. Few chips can do
	 * that for one with its own palette, and composing it would then read video memory.
	 */
	const bool direct = is_engine(image, 0) && image->format != DEVG_FORMAT_PAL8 &&
			    image->format == image->connector->mode.format;
	devg_status status = DEVG_OK;

	if (!direct || create_surface(image, DEVG_MEMORY_VIDEO))
		status = create_surface(image, DEVG_MEMORY_ANY);
	if (!status && image->staging)
		status = copy_staging(image);
	if (!status && image->palette && image->format == DEVG_FORMAT_PAL8)
		status = devg_surface_set_palette(image->surface, 0, PALETTE_ENTRIES,
						  image->palette);
	image->staging = NULL;
	dvg_image_damage(image, NULL);
	return status;
}

void dvg_image_damage(struct image *image, const struct devg_rect *area)
{
	struct devg_rect *last = &image->damage[MAX_DAMAGE - 1];

	if (!area) {
		image->damage[0] =
			(struct devg_rect){ 0, 0, (int32_t)image->width, (int32_t)image->height };
		image->damage_count = 1;
	} else if (image->damage_count < MAX_DAMAGE) {
		image->damage[image->damage_count++] = *area;
	} else {
		const int32_t right = DVG_MAX(last->x + last->width, area->x + area->width);
		const int32_t bottom = DVG_MAX(last->y + last->height, area->y + area->height);

		last->x = DVG_MIN(last->x, area->x);
		last->y = DVG_MIN(last->y, area->y);
		last->width = right - last->x;
		last->height = bottom - last->y;
	}
}

/* Frees the memory that `image` does not share with `keep`, which may be NULL. */
void dvg_image_release(struct image *image, const struct image *keep)
{
	if (image->surface && (!keep || image->surface != keep->surface))
		devg_surface_destroy(image->surface);
	if (!keep || image->staging != keep->staging)
		devg_host_free(image->staging);
	if (!keep || image->palette != keep->palette)
		devg_host_free(image->palette);
	image->surface = NULL;
	image->staging = NULL;
	image->palette = NULL;
}

static devg_status find_free_slot(provider *state, uint32_t *slot)
{
	for (*slot = 0; *slot < state->created_count; ++*slot) {
		if (!state->created[*slot])
			return DEVG_OK;
	}
	if (*slot == MAX_CREATED)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "a device has at most %d images",
				      MAX_CREATED);

	const uint32_t count = DVG_MAX(8, 2 * *slot);
	struct image **table = devg_host_alloc(count * sizeof(struct image *));
	if (!table)
		return DEVG_ERR_NO_MEMORY;
	for (uint32_t i = 0; i < *slot; i++)
		table[i] = state->created[i];
	devg_host_free(state->created);
	state->created = table;
	state->created_count = count;
	return DEVG_OK;
}

devg_status dvg_image_create(struct connector *connector, udi_gfx_devg_image_t *request)
{
	provider *state = connector->provider;
	uint32_t slot;
	devg_status status = find_free_slot(state, &slot);

	if (status)
		return status;
	struct image *image = devg_host_alloc(sizeof(*image));
	if (!image)
		return DEVG_ERR_NO_MEMORY;
	image->connector = connector;
	image->format = (devg_format)request->format;
	image->width = request->width;
	image->height = request->height;
	status = create_surface(image, (enum devg_memory)request->memory);
	if (status) {
		devg_host_free(image);
		return status;
	}
	dvg_image_damage(image, NULL);
	state->created[slot] = image;
	request->image = (state->connector_count * ENGINES + slot) * UDI_GFX_DEVG_IMAGE_PARTS;
	return DEVG_OK;
}

void dvg_image_destroy(provider *state, uint32_t buffer)
{
	struct image **slot = &state->created[created_slot(state, buffer)];

	if (*slot)
		dvg_image_release(*slot, NULL);
	devg_host_free(*slot);
	*slot = NULL;
}
