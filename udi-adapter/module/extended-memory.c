/* SPDX-License-Identifier: MIT */
/* Surfaces that are the provider's images, mapped. */
#include "udi-adapter/module/extended.h"

#define PROBE_SIZE 64

static devg_status create(disp_adapter_t *adapter, int dispno, udi_gfx_devg_image_t *request,
			  enum devg_memory memory)
{
	request->memory = memory;
	return dvg_udi_command(adapter, dispno, UDI_GFX_DEVG_CREATE, &request->header,
			       sizeof(*request));
}

static devg_status destroy(disp_adapter_t *adapter, int dispno, uint32_t number)
{
	udi_gfx_devg_image_t request = { .image = number };

	return dvg_udi_command(adapter, dispno, UDI_GFX_DEVG_DESTROY, &request.header,
			       sizeof(request));
}

/*
 * Destroys the images that have no surfaces left. The one on the screen may have to wait for the
 * next mode, as the provider needs a frame to show in its place.
 */
static void sweep(disp_adapter_t *adapter)
{
	for (struct extended_image **link = &extended_state_of(adapter)->images; *link;) {
		struct extended_image *const image = *link;

		if (image->users || destroy(adapter, image->dispno, image->number)) {
			link = &image->next;
			continue;
		}
		*link = image->next;
		dvg_udi_forget_image(extended_display_of(adapter, image->dispno), image->number);
		devg_host_free(image);
	}
}

/* Where the provider puts an image that may lie anywhere tells whether video memory is slow. */
void dvg_udi_restart_memory(disp_adapter_t *adapter, int dispno)
{
	const struct dvg_udi_display *const mode = dvg_udi_display_of(adapter, dispno);
	struct extended_display *const display = mode->state;
	const bool has_planes = display->layers[0].plane.formats;
	udi_gfx_devg_image_t probe = { .format = mode->format,
				       .width = has_planes ? PROBE_SIZE : mode->virtual_width,
				       .height = has_planes ? PROBE_SIZE : mode->height };

	sweep(adapter);
	display->is_copied =
		dvg_udi_connector_value(adapter, dispno, UDI_GFX_DEVG_PROP_FLIP_SUPPORT) !=
		DEVG_HARDWARE;
	display->is_slow = true;
	if (!create(adapter, dispno, &probe, DEVG_MEMORY_ANY)) {
		display->is_slow = probe.memory != DEVG_MEMORY_VIDEO;
		destroy(adapter, dispno, probe.image);
	}
	adapter->caps = display->is_copied ? DEVG_CAP_SHADOWED : 0;
}

static bool has_images(const struct extended_state *state, int dispno)
{
	for (const struct extended_image *image = state->images; image; image = image->next)
		if (image->users && image->dispno == dispno)
			return true;
	return false;
}

/* The provider keeps a frame of its own. If no second one fits, it composes ours into that. */
static devg_status create_anywhere(disp_adapter_t *adapter, int dispno,
				   udi_gfx_devg_image_t *request)
{
	const bool is_first = !has_images(extended_state_of(adapter), dispno);

	if (is_first && extended_display_of(adapter, dispno)->is_copied)
		return create(adapter, dispno, request, DEVG_MEMORY_SYSTEM);
	const devg_status status = create(adapter, dispno, request, DEVG_MEMORY_VIDEO);

	return status && is_first ? create(adapter, dispno, request, DEVG_MEMORY_SYSTEM) : status;
}

/* Offsets mean nothing to the provider. They only have to tell images apart. */
static void link_image(struct extended_state *state, struct extended_image *image)
{
	struct extended_image **link = &state->images;
	uint32_t offset = 0;

	for (; *link && (*link)->planes[0].offset - offset < image->bytes; link = &(*link)->next)
		offset = (*link)->planes[0].offset + (*link)->bytes;
	image->planes[0].offset = offset;
	image->next = *link;
	*link = image;
}

static disp_surface_t *allocate(disp_adapter_t *adapter, int dispno, devg_format format, int width,
				int height, unsigned flags)
{
	struct extended_state *const state = extended_state_of(adapter);
	udi_gfx_devg_image_t request = { .format = format,
					 .width = (uint32_t)width,
					 .height = (uint32_t)height };
	struct extended_image *const image = devg_host_alloc(sizeof(*image));

	state->latest = NULL;
	if (!image || create_anywhere(adapter, dispno, &request)) {
		devg_host_free(image);
		return NULL;
	}
	if (extended_display_of(adapter, dispno)->is_slow)
		flags |= DISP_SURFACE_SLOW_CPU_ACCESS;
	for (size_t i = 0; i < DEVG_MAX_PLANES; i++)
		image->planes[i] = (disp_surface_t){ .size = sizeof(disp_surface_t),
						     .pixel_format = dvg_udi_surface_format(format),
						     .vidptr = request.data[i],
						     .paddr = DISP_PADDR_INVALID,
						     .stride = request.stride_bytes[i],
						     .flags = flags,
						     .width = width,
						     .height = height,
						     .adapter = adapter,
						     .driver_private = (uintptr_t)image };
	image->number = request.image;
	image->dispno = dispno;
	image->is_first = !has_images(state, dispno);
	image->users = 1;
	image->bytes = request.stride_bytes[0] * request.height;
	link_image(state, image);
	state->latest = image;
	return image->planes;
}

disp_surface_t *dvg_udi_alloc_image(disp_adapter_t *adapter, int dispno, int width, int height,
				    unsigned format, unsigned flags)
{
	return allocate(adapter, dispno, dvg_udi_format_of_surface(format), width, height, flags);
}

/* The framework asks for the planes of an image one after another. */
static disp_surface_t *alloc_layer_surface(disp_adapter_t *adapter, int dispno[], int layer_idx[],
					   int nlayers, unsigned format, int surface_index,
					   int width, int height, unsigned flags, unsigned hints)
{
	struct extended_image *const image = extended_state_of(adapter)->latest;

	(void)layer_idx;
	(void)nlayers;
	(void)hints;
	if (surface_index == 0)
		return allocate(adapter, dispno[0], dvg_udi_format_of_layer(format), width, height,
				flags);
	if (!image || surface_index >= DEVG_MAX_PLANES)
		return NULL;
	image->users++;
	return &image->planes[surface_index];
}

static int free_surface(disp_adapter_t *adapter, disp_surface_t *surface)
{
	extended_state_of(adapter)->latest = NULL;
	if (--extended_image_of(surface)->users == 0)
		sweep(adapter);
	return 0;
}

void dvg_udi_add_memory_entries(disp_memfuncs_t *funcs)
{
	funcs->alloc_layer_surface = alloc_layer_surface;
	funcs->free_surface = free_surface;
}
