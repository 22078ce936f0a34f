/* SPDX-License-Identifier: MIT */
#include "devg/vmem.h"

#include "base/util.h"
#include "devg/tables.h"
#include "layers/plan.h"

#include <graphics/disputil.h>
#include <limits.h>
#include <string.h>

#define READ_WRITE (DISP_PROT_READ | DISP_PROT_WRITE)
#define CPU_FLAGS (DISP_SURFACE_CPU_LINEAR_READABLE | DISP_SURFACE_CPU_LINEAR_WRITEABLE)
#define SURFACE_FLAGS (DISP_SURFACE_DISPLAYABLE | CPU_FLAGS)
#define PAGE_BYTES 4096u
#define LARGEST_ALIGNMENT (1u << 24)

/* One plane to allocate, in the driver's terms. */
struct request {
	int displays[DVG_MAX_HW_PLANES], layers[DVG_MAX_HW_PLANES];
	int dispno, layer_count, index, width, height;
	const struct dvg_format *format;
	uint32_t row_bytes, rows;
	unsigned flags;
};

static bool is_on_pci(const devg_device *device)
{
	return DISP_BUS_TYPE_IS_PCI_OR_AGP(device->adapter.bus_type);
}

/* Whether the driver states rules to allocate by, or has no allocator at all. */
static bool takes_system_memory(const devg_device *device)
{
	const disp_memfuncs_t *const mem = &device->mem;

	if (!mem->alloc_surface && !mem->alloc_layer_surface)
		return true;
	return !is_on_pci(device) && (mem->get_alloc_info || mem->get_alloc_layer_info);
}

uint64_t dvg_vmem_capacity(const devg_device *device)
{
	const int bytes = device->adapter.adapter_ram;

	return bytes > 0 && !takes_system_memory(device) ? (uint64_t)bytes : 0;
}

static bool get_rules(devg_device *device, struct request *request, unsigned flags,
		      disp_alloc_info_t *rules)
{
	if (request->layer_count && device->mem.get_alloc_layer_info)
		return DVG_CALL(device, mem.get_alloc_layer_info, request->displays,
				request->layers, request->layer_count,
				request->format->layer_format, request->index, request->width,
				request->height, flags, DISP_VMEM_HINT_USAGE_CPU, rules) >= 0;
	if (device->mem.get_alloc_info && request->format->planes == 1)
		return DVG_CALL(device, mem.get_alloc_info, request->width, request->height,
				request->format->surface_format, flags, DISP_VMEM_HINT_USAGE_CPU,
				rules) >= 0;
	return true;
}

static void alloc_by_rules(devg_device *device, struct request *request, struct dvg_block *block)
{
	static const unsigned plane_formats[] = { 0, DISP_SURFACE_FORMAT_UPLANE,
						  DISP_SURFACE_FORMAT_VPLANE };
	disp_alloc_info_t rules = { 0 };

	/* Real drivers refuse flags that they do not know, even DISP_SURFACE_DISPLAYABLE. */
	if (!get_rules(device, request, request->flags, &rules) &&
	    !get_rules(device, request, CPU_FLAGS, &rules))
		return;
	if ((rules.alloc_flags & DISP_ALLOCINFO_NO_EXTERNAL_ALLOC) ||
	    (rules.start_align | rules.end_align | rules.stride_gran | rules.row_gran |
	     rules.min_stride) >= 2 * LARGEST_ALIGNMENT)
		return;
	const uint32_t align = DVG_MAX(rules.start_align, 1);
	const uint32_t stride = DVG_ROUND_UP(DVG_MAX(request->row_bytes, rules.min_stride),
					     DVG_MAX(rules.stride_gran, 1));
	const uint64_t bytes =
		(uint64_t)stride * DVG_ROUND_UP(request->rows, DVG_MAX(rules.row_gran, 1)) +
		rules.end_align + (PAGE_BYTES % align ? align : 0);

	if (bytes > INT_MAX || (rules.max_stride && stride > rules.max_stride))
		return;
	disp_surface_t *const surface = devg_host_alloc(sizeof(*surface));
	uint8_t *const memory = !surface ? NULL :
					   disp_getmem((int)bytes, rules.prot_flags | READ_WRITE,
						       rules.map_flags | DISP_MAP_PHYS);

	if (!memory) {
		devg_host_free(surface);
		return;
	}
	const disp_paddr_t start = disp_phys_addr(memory);
	const uint32_t skip = (align - (uint32_t)start % align) % align;

	*surface = (disp_surface_t){
		.size = sizeof(*surface),
		.pixel_format = request->index ? plane_formats[request->index] :
						 request->format->surface_format,
		.offset = (unsigned)start + skip,
		.vidptr = memory + skip,
		.paddr = start + skip,
		.stride = stride,
		.flags = request->flags | rules.surface_flags | DISP_SURFACE_PHYS_CONTIG |
			 DISP_SURFACE_DRIVER_NOT_OWNER,
		.width = request->width,
		.height = (int)request->rows,
		.adapter = &device->adapter,
	};
	*block = (struct dvg_block){ .surface = surface, .ours = memory, .bytes = (uint32_t)bytes };
	if (device->mem.submit_alloced_info)
		(void)DVG_CALL(device, mem.submit_alloced_info, surface, 0);
}

static bool is_taken(const devg_device *device, const struct dvg_block *block)
{
	for (const struct dvg_block *other = device->located; other; other = other->next)
		if (block->address < other->address + other->bytes &&
		    other->address < block->address + block->bytes)
			return true;
	return false;
}

/*
 * Some drivers' `vidptr` is not the memory that is shown; the aperture and offset always are. Some
 * answer every request with their one frame buffer, which is false here once it is taken.
 */
static bool locate_pixels(devg_device *device, struct dvg_block *block, uint8_t **pixels)
{
	disp_aperture_t apertures[DISP_MAX_APERTURES];
	disp_surface_t *const surface = block->surface;
	disp_surface_info_t place = { 0 };

	if (!device->mem.query_surface ||
	    DVG_CALL(device, mem.query_surface, surface, &place) < 0 || place.aperture_index < 0 ||
	    place.aperture_index >= dvg_tables_apertures(device, apertures) ||
	    !apertures[place.aperture_index].size)
		return true;
	const disp_aperture_t *const aperture = &apertures[place.aperture_index];

	block->address = aperture->base + place.offset;
	if ((uint64_t)place.offset + block->bytes > aperture->size || is_taken(device, block))
		return false;
	block->next = device->located;
	device->located = block;
	if (!*pixels || disp_phys_addr(*pixels) != block->address)
		block->mapping = disp_mmap_device_memory(block->address, block->bytes, READ_WRITE,
							 DISP_MAP_LAZY);
	if (block->mapping)
		*pixels = block->mapping;
	return true;
}

static devg_status no_room(const devg_device *device, const struct request *request)
{
	return devg_error_set(
		DEVG_ERR_NO_MEMORY, "module %s has no video memory for a %dx%d %s surface",
		device->module.name, request->width, request->height, request->format->name);
}

static devg_status alloc_block(devg_device *device, struct request *request,
			       struct dvg_block *block, uint8_t **pixels)
{
	if (request->layer_count && device->mem.alloc_layer_surface)
		block->surface = DVG_GET(
			device, mem.alloc_layer_surface, request->displays, request->layers,
			request->layer_count, request->format->layer_format, request->index,
			request->width, request->height, request->flags, DISP_VMEM_HINT_USAGE_CPU);
	if (!block->surface && device->context.ext.alloc_surface && request->format->planes == 1)
		block->surface =
			DVG_GET(device, context.ext.alloc_surface, request->dispno, request->width,
				request->height, request->format->surface_format, request->flags);
	else if (!block->surface && device->mem.alloc_surface && request->format->planes == 1)
		block->surface = DVG_GET(device, mem.alloc_surface, request->width, request->height,
					 request->format->surface_format, request->flags,
					 DISP_VMEM_HINT_USAGE_CPU);
	if (!block->surface && takes_system_memory(device))
		alloc_by_rules(device, request, block);
	if (!block->surface)
		return no_room(device, request);
	const uint64_t bytes = (uint64_t)block->surface->stride * request->rows;

	if (block->surface->stride < request->row_bytes || bytes > INT_MAX)
		return dvg_driver_broke(device, "it gave a stride of %u for rows of %lu bytes",
					block->surface->stride, (unsigned long)request->row_bytes);
	*pixels = block->surface->vidptr;
	if (!block->ours) {
		block->bytes = (uint32_t)bytes;
		if (!locate_pixels(device, block, pixels))
			return no_room(device, request);
	}
	return *pixels ? DEVG_OK : dvg_driver_broke(device, "it gave a surface with no address");
}

devg_status dvg_vmem_alloc(devg_device *device, int dispno, uint32_t plane_mask,
			   struct dvg_image *image, struct dvg_vmem *vmem)
{
	struct request request = {
		.dispno = dispno,
		.width = (int)image->width,
		.height = (int)image->height,
		.format = dvg_format_get(image->format),
		.flags = SURFACE_FLAGS |
			 (image->format == DEVG_FORMAT_A8 ? DISP_SURFACE_ALPHA_MAP : 0),
	};
	uint8_t *data[DEVG_MAX_PLANES] = { 0 };
	uint32_t strides[DEVG_MAX_PLANES] = { 0 };

	for (int i = 0; i < DVG_MAX_HW_PLANES; i++) {
		if (plane_mask >> i & 1) {
			request.displays[request.layer_count] = dispno;
			request.layers[request.layer_count++] = i;
		}
	}
	*vmem = (struct dvg_vmem){ .plane_mask = plane_mask, .slow = is_on_pci(device) };
	for (unsigned i = 0; i < request.format->planes; i++) {
		request.index = (int)i;
		request.row_bytes = dvg_format_row_bytes(image->format, i, image->width);
		request.rows = dvg_format_rows(image->format, i, image->height);
		const devg_status status =
			alloc_block(device, &request, &vmem->blocks[i], &data[i]);

		if (status) {
			dvg_vmem_free(device, vmem);
			const devg_status bus_status = dvg_driver_check(device);

			return bus_status ? bus_status : status;
		}
		strides[i] = vmem->blocks[i].surface->stride;
		vmem->slow |= (vmem->blocks[i].surface->flags & DISP_SURFACE_SLOW_CPU_ACCESS) != 0;
	}
	/* The format and size are not written, as other threads read them without a lock. */
	memcpy(image->data, data, sizeof(data));
	memcpy(image->stride_bytes, strides, sizeof(strides));
	return DEVG_OK;
}

void dvg_vmem_free(devg_device *device, struct dvg_vmem *vmem)
{
	for (size_t i = 0; i < DEVG_MAX_PLANES; i++) {
		const struct dvg_block *const block = &vmem->blocks[i];

		for (struct dvg_block **link = &device->located; *link; link = &(*link)->next) {
			if (*link == block) {
				*link = block->next;
				break;
			}
		}
		if (block->mapping)
			disp_munmap_device_memory(block->mapping, block->bytes);
		if (block->ours) {
			if (device->mem.submit_freed_shmem)
				(void)DVG_CALL(device, mem.submit_freed_shmem, block->surface);
			disp_freemem(block->ours, (int)block->bytes);
			devg_host_free(block->surface);
		} else {
			dvg_vmem_free_for_driver(device, block->surface);
		}
	}
	memset(vmem, 0, sizeof(*vmem));
}

devg_status dvg_vmem_flush(devg_device *device, const struct dvg_image *image,
			   const struct dvg_vmem *vmem, const struct devg_rect *area)
{
	const struct dvg_format *const format = dvg_format_get(image->format);

	for (unsigned i = 0; i < format->planes; i++) {
		const unsigned x_shift = i ? format->x_shift : 0, y_shift = i ? format->y_shift : 0;
		const int top = area->y >> y_shift,
			  bottom = (area->y + area->height - 1) >> y_shift;
		const size_t stride = image->stride_bytes[i];

		devg_host_cache_clean(image->data[i] + (size_t)top * stride,
				      (size_t)(bottom - top + 1) * stride);
		if (device->context.ext.surface_damaged &&
		    DVG_CALL(device, context.ext.surface_damaged, vmem->blocks[i].surface,
			     area->x >> x_shift, top, (area->x + area->width - 1) >> x_shift,
			     bottom) < 0)
			return dvg_driver_failed(device, "surface_damaged");
	}
	return DEVG_OK;
}

disp_surface_t *dvg_vmem_alloc_for_driver(devg_device *device, const disp_surface_t *wanted)
{
	if (!device->memory_started || !device->mem.alloc_surface)
		return NULL;
	return DVG_GET(device, mem.alloc_surface, wanted->width, wanted->height,
		       wanted->pixel_format, wanted->flags, 0);
}

void dvg_vmem_free_for_driver(devg_device *device, disp_surface_t *surface)
{
	if (surface && device->memory_started && device->mem.free_surface)
		(void)DVG_CALL(device, mem.free_surface, surface);
}
