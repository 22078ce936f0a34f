/* SPDX-License-Identifier: MIT */
/* Rules about the memory table. */
#include "tools/check/rules.h"

#define PAGE_BYTES 4096
#define SMALL_WIDTH 67 /* odd, so that a stride has to be rounded */
#define SMALL_HEIGHT 35
#define MOST_SURFACES 8

static unsigned mode_format(const struct check *check)
{
	return check->current.surface.pixel_format;
}

static disp_surface_t *allocate(struct check *check, int width, int height, unsigned format,
				unsigned flags)
{
	return GET(check, mem, alloc_surface, width, height, format, flags,
		   DISP_VMEM_HINT_USAGE_CPU);
}

static disp_surface_t *allocate_small(struct check *check, int extra_rows)
{
	return allocate(check, SMALL_WIDTH, SMALL_HEIGHT + extra_rows, mode_format(check),
			CHECK_SHOWN_FLAGS);
}

static int release(struct check *check, disp_surface_t *surface)
{
	return CALL(check, mem, free_surface, surface);
}

static bool has_allocator(struct check *check)
{
	return check_present(check, check->mem->alloc_surface, "alloc_surface") &&
	       check_present(check, check->mem->free_surface, "free_surface");
}

static void skip_without_memory(struct check *check)
{
	check_skip(check, "alloc_surface gives too few surfaces beside the frame");
}

static void judge_surface(struct check *check, const disp_surface_t *surface, int width,
			  unsigned format, unsigned flags)
{
	const unsigned row_bytes = (unsigned)width * DISP_BYTES_PER_PIXEL(format);
	const unsigned missing = flags & ~surface->flags;

	if (surface->width < width || surface->height < SMALL_HEIGHT ||
	    surface->pixel_format != format)
		check_fail_call(check, "gave a surface of %dx%d in format 0x%x", surface->width,
				surface->height, surface->pixel_format);
	if (surface->stride < row_bytes)
		check_fail_call(check, "gave a stride of %u for rows of %u bytes", surface->stride,
				row_bytes);
	if (missing)
		check_fail_call(
			check,
			"gave a surface without the flags 0x%x; return NULL rather than miss one",
			missing);
	if (!surface->vidptr && !check->mem->query_surface)
		check_fail_call(
			check,
			"gave no vidptr, and there is no query_surface to find the pixels with");
	if (flags & surface->flags & DISP_SURFACE_PAGE_ALIGNED &&
	    (uintptr_t)surface->vidptr % PAGE_BYTES)
		check_fail_call(
			check,
			"gave a DISP_SURFACE_PAGE_ALIGNED surface that starts inside a page");
}

void rule_surface_alloc(struct check *check)
{
	static const unsigned flags[] = {
		CHECK_SHOWN_FLAGS,
		CHECK_CPU_FLAGS,
		CHECK_CPU_FLAGS | DISP_SURFACE_PAGE_ALIGNED,
		CHECK_CPU_FLAGS | DISP_SURFACE_PHYS_CONTIG,
		CHECK_CPU_FLAGS | DISP_SURFACE_3D_TARGETABLE,
	};
	const unsigned formats[] = { mode_format(check), DISP_SURFACE_FORMAT_RGB888,
				     DISP_SURFACE_FORMAT_PAL8 };
	disp_surface_t *surfaces[DVG_COUNT(flags) * DVG_COUNT(formats)];
	size_t count = 0;

	if (!has_allocator(check))
		return;
	/* They are held together, as the first of a pool is aligned by chance. */
	for (size_t i = 0; i < DVG_COUNT(surfaces); i++) {
		const unsigned format = formats[i / DVG_COUNT(flags)],
			       wanted = flags[i % DVG_COUNT(flags)];

		surfaces[count] = allocate(check, SMALL_WIDTH, SMALL_HEIGHT, format, wanted);
		if (surfaces[count])
			judge_surface(check, surfaces[count++], SMALL_WIDTH, format, wanted);
	}
	if (!count)
		skip_without_memory(check);
	while (count)
		release(check, surfaces[--count]);
}

static bool ranges_meet(uint64_t a, const disp_surface_t *first, uint64_t b,
			const disp_surface_t *second)
{
	return a < b + (uint64_t)second->stride * (unsigned)second->height &&
	       b < a + (uint64_t)first->stride * (unsigned)first->height;
}

/* `offset` is in the device's own terms, which need not count bytes. */
static bool overlap(const disp_surface_t *a, const disp_surface_t *b, bool by_offset)
{
	return a == b || (by_offset && a->offset == b->offset) ||
	       (a->vidptr && b->vidptr &&
		ranges_meet((uintptr_t)a->vidptr, a, (uintptr_t)b->vidptr, b));
}

static void judge_place(struct check *check, disp_surface_t *surface)
{
	disp_aperture_t apertures[DISP_MAX_APERTURES] = { 0 };
	disp_surface_info_t place = { 0 };

	if (!check->mem->query_surface || !check->mem->query_apertures)
		return;
	const int count = CALL(check, mem, query_apertures, apertures);

	if (count < 1 || CALL(check, mem, query_surface, surface, &place) < 0)
		return;
	if (place.aperture_index < 0 || place.aperture_index >= DVG_MIN(count, DISP_MAX_APERTURES))
		check_fail_call(check, "gave aperture %d, but query_apertures counts %d",
				place.aperture_index, count);
	else if (place.offset + (uint64_t)surface->stride * (unsigned)surface->height >
		 apertures[place.aperture_index].size)
		check_fail_call(
			check,
			"puts %d rows of %u bytes at 0x%x, past the end of an aperture of 0x%x bytes",
			surface->height, surface->stride, place.offset,
			apertures[place.aperture_index].size);
}

static void judge_overlap(struct check *check, disp_surface_t *const *earlier, int count,
			  const disp_surface_t *surface)
{
	for (int i = 0; i < count; i++) {
		if (earlier[i] && overlap(earlier[i], surface, check->mode->set_display_offset)) {
			check_fail_call(
				check,
				"gave a surface at offset 0x%x that shares memory with one in use at 0x%x; return NULL when there is no room",
				surface->offset, earlier[i]->offset);
			return;
		}
	}
}

void rule_surface_overlap(struct check *check)
{
	disp_surface_t *surfaces[MOST_SURFACES] = { 0 };
	int count = 0;

	if (!has_allocator(check))
		return;
	for (; count < MOST_SURFACES && !check_has_failed(check); count++) {
		/* A hole, which the larger surfaces after it must not be put into. */
		if (count == MOST_SURFACES / 2) {
			release(check, surfaces[1]);
			surfaces[1] = NULL;
		}
		surfaces[count] = allocate_small(check, count);
		if (!surfaces[count])
			break;
		judge_overlap(check, surfaces, count, surfaces[count]);
		judge_place(check, surfaces[count]);
	}
	if (count < 2)
		skip_without_memory(check);
	/* Freeing what is shared would only add a crash to the finding. */
	while (count-- > 0 && !check_has_failed(check))
		if (surfaces[count])
			release(check, surfaces[count]);
}

static unsigned long available(struct check *check)
{
	return check->mem->mem_avail ?
		       (unsigned long)CHECK_INVOKE(check, mem, mem_avail, CHECK_SHOWN_FLAGS) :
		       0;
}

/* Twice as many frames as the chip has memory for pass through the allocator, one at a time. */
static void cycle_frames(struct check *check)
{
	const int frame_bytes =
		check->width * check->height * (int)DISP_BYTES_PER_PIXEL(mode_format(check));
	const int rounds = 2 * (DVG_MAX(check->subject->adapter->adapter_ram, 0) / frame_bytes);

	for (int i = 0; i < rounds; i++) {
		disp_surface_t *const surface = allocate(check, check->width, check->height,
							 mode_format(check), CHECK_SHOWN_FLAGS);

		if (!surface && i)
			check_fail_call(
				check,
				"gave NULL after %d such surfaces had each been freed; free_surface has to give the memory back",
				i);
		if (!surface)
			return;
		release(check, surface);
	}
}

void rule_surface_free(struct check *check)
{
	if (!has_allocator(check))
		return;
	const unsigned long before = available(check);
	disp_surface_t *const surface = allocate_small(check, 0);

	if (!surface) {
		skip_without_memory(check);
		return;
	}
	if (!check_accepts(check, release(check, surface), "alloc_surface gave this surface"))
		return;
	const unsigned long after = available(check);

	if (after < before)
		check_fail_call(
			check,
			"gave %lu after a surface was allocated and freed, and %lu before; free_surface has to give the memory back",
			after, before);
	else
		cycle_frames(check);
}

void rule_alloc_info(struct check *check)
{
	const unsigned row_bytes =
		(unsigned)check->width * DISP_BYTES_PER_PIXEL(mode_format(check));
	disp_alloc_info_t info = { 0 };

	if (!check_present(check, check->mem->get_alloc_info, "get_alloc_info"))
		return;
	if (CALL(check, mem, get_alloc_info, check->width, check->height, mode_format(check),
		 CHECK_CPU_FLAGS, DISP_VMEM_HINT_USAGE_CPU, &info) < 0) {
		check_skip(check, "get_alloc_info declines a surface like the frame");
		return;
	}
	const uint64_t stride = DVG_ROUND_UP((uint64_t)DVG_MAX(row_bytes, info.min_stride),
					     DVG_MAX(info.stride_gran, 1));

	if (info.max_stride && stride > info.max_stride)
		check_fail_call(
			check,
			"gave min_stride %u, max_stride %u and stride_gran %u, which no stride for rows of %u bytes meets",
			info.min_stride, info.max_stride, info.stride_gran, row_bytes);
}
