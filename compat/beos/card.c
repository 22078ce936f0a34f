/* SPDX-License-Identifier: MIT */
/* control_graphics_card(): its opcodes and its hooks. */
#include "base/util.h"
#include "compat/beos/modes.h"
#include "compat/canvas.h"

#define ARCHITECTURE_VERSION 2
#define LEVELS 256

struct card {
	devg_lock *lock;
	struct dvg_canvas canvas;
	bool cursor_visible;
	bool gamma_waits; /* in `ramps`, for the first mode */
	uint16_t ramps[3][LEVELS];
};

/* The entry point has no handle, so a process has one card. */
static struct {
	devg_device *device;
	uint32_t display;
	struct card *card; /* while it is open */
} binding;

enum need {
	NEEDS_CARD,
	NEEDS_FRAME_BUFFER
};

/* Takes the card's lock, or gives NULL and a message. */
static struct card *enter(enum need need)
{
	struct card *const card = binding.card;

	if (!card) {
		devg_error_set(DEVG_ERR_INVALID, "B_OPEN_GRAPHICS_CARD must come first");
		return NULL;
	}
	devg_host_lock(card->lock);
	if (need == NEEDS_CARD || card->canvas.surface)
		return card;
	devg_host_unlock(card->lock);
	devg_error_set(DEVG_ERR_INVALID, "B_CONFIG_GRAPHICS_CARD must come first");
	return NULL;
}

static int32 leave(struct card *card, devg_status status)
{
	devg_host_unlock(card->lock);
	return status ? B_ERROR : B_OK;
}

/* ---- Hooks ---- */

/* A devg cursor cannot invert, so every pixel of the XOR mask is black. */
static devg_status load_cursor(devg_display *display, struct devg_cursor *cursor,
			       const uchar *xor_mask, const uchar *and_mask)
{
	if (!xor_mask || !and_mask || cursor->width - 1 >= DEVG_MAX_CURSOR_SIZE ||
	    cursor->height - 1 >= DEVG_MAX_CURSOR_SIZE)
		return devg_error_set(DEVG_ERR_INVALID,
				      "a cursor has two masks, and sides of 1 to %d",
				      DEVG_MAX_CURSOR_SIZE);
	const size_t bytes = DVG_DIV_UP(cursor->width, 8) * cursor->height;
	uint8_t *const opaque = devg_host_alloc(bytes);

	if (!opaque)
		return DEVG_ERR_NO_MEMORY;
	for (size_t i = 0; i < bytes; i++)
		opaque[i] = (uint8_t)~and_mask[i];
	cursor->foreground = opaque;
	cursor->foreground_color = 0xffffff;
	cursor->background = xor_mask;
	const devg_status status = devg_display_set_cursor(display, cursor);

	devg_host_free(opaque);
	return status;
}

static int32 define_cursor(const uchar *xor_mask, const uchar *and_mask, int32 width, int32 height,
			   int32 hot_x, int32 hot_y)
{
	struct devg_cursor cursor = { .size = sizeof(cursor),
				      .width = (uint32_t)width,
				      .height = (uint32_t)height,
				      .hot_x = hot_x,
				      .hot_y = hot_y };
	struct card *const card = enter(NEEDS_FRAME_BUFFER);

	return card ? leave(card, load_cursor(card->canvas.display, &cursor, xor_mask, and_mask)) :
		      B_ERROR;
}

static int32 move_cursor(int32 x, int32 y)
{
	struct card *const card = enter(NEEDS_FRAME_BUFFER);

	return card ? leave(card, devg_display_move_cursor(card->canvas.display, x, y)) : B_ERROR;
}

static int32 show_cursor(bool visible)
{
	struct card *const card = enter(NEEDS_FRAME_BUFFER);

	if (!card)
		return B_ERROR;
	const devg_status status = devg_display_show_cursor(card->canvas.display, visible);

	if (!status)
		card->cursor_visible = visible;
	return leave(card, status);
}

static int32 sync_frame_buffer(void)
{
	struct card *const card = enter(NEEDS_FRAME_BUFFER);

	return card ? leave(card, dvg_canvas_flush(&card->canvas, NULL, 0)) : B_ERROR;
}

/* ---- Opcodes of an open card ---- */

static devg_status get_hooks(struct card *card, void *data)
{
	graphics_card_hook *const hooks = data;

	(void)card;
	for (size_t i = 0; i < B_HOOK_COUNT; i++)
		hooks[i] = NULL;
	hooks[DEVG_BEOS_DEFINE_CURSOR] = (graphics_card_hook)define_cursor;
	hooks[DEVG_BEOS_MOVE_CURSOR] = (graphics_card_hook)move_cursor;
	hooks[DEVG_BEOS_SHOW_CURSOR] = (graphics_card_hook)show_cursor;
	hooks[DEVG_BEOS_SYNC] = (graphics_card_hook)sync_frame_buffer;
	return DEVG_OK;
}

static devg_status get_info(struct card *card, void *data)
{
	const struct devg_pixels *const pixels = &card->canvas.pixels;
	struct devg_display_info display = { .size = sizeof(display) };
	devg_status status = devg_display_get_info(card->canvas.display, &display);

	if (!status)
		status = dvg_canvas_map(&card->canvas);
	if (status)
		return status;
	*(graphics_card_info *)data = (graphics_card_info){
		.version = ARCHITECTURE_VERSION,
		.id = (int16)binding.display,
		.frame_buffer = pixels->data[0],
		.rgba_order = { 'b', 'g', 'r', 'a' },
		.flags = B_GAMMA_CONTROL | B_PARALLEL_BUFFER_ACCESS |
			 (dvg_beos_has_crt_control(&display) ? B_CRT_CONTROL : 0),
		.bits_per_pixel = (int16)(pixels->format == DEVG_FORMAT_ARGB1555 ?
						  15 :
						  devg_format_bits(pixels->format)),
		.bytes_per_row = (int32)pixels->stride_bytes[0],
		.width = (int16)pixels->width,
		.height = (int16)pixels->height,
	};
	return DEVG_OK;
}

static devg_status get_spaces(struct card *card, void *data)
{
	*(uint32 *)data = dvg_beos_spaces(card->canvas.display);
	return DEVG_OK;
}

static devg_status get_rates(struct card *card, void *data)
{
	struct devg_display_info info = { .size = sizeof(info) };
	const devg_status status = devg_display_get_info(card->canvas.display, &info);

	if (!status)
		dvg_beos_rates(card->canvas.display, &info, data);
	return status;
}

static devg_status set_color(struct card *card, void *data)
{
	const indexed_color *const entry = data;
	const uint32_t color = (uint32_t)entry->color.red << 16 |
			       (uint32_t)entry->color.green << 8 | entry->color.blue;

	if (entry->index < 0 || entry->index >= LEVELS)
		return devg_error_set(DEVG_ERR_INVALID, "a colour index is from 0 to %d, not %ld",
				      LEVELS - 1, (long)entry->index);
	return devg_display_set_palette(card->canvas.display, (uint32_t)entry->index, 1, &color);
}

static devg_status load_gamma(struct card *card)
{
	const devg_status status = devg_display_set_gamma(card->canvas.display, card->ramps[0],
							  card->ramps[1], card->ramps[2]);

	card->gamma_waits = false;
	return status;
}

static devg_status set_gamma(struct card *card, void *data)
{
	const screen_gamma *const gamma = data;
	const uint8 *const levels[] = { gamma->red, gamma->green, gamma->blue };

	for (size_t channel = 0; channel < DVG_COUNT(levels); channel++)
		for (size_t i = 0; i < LEVELS; i++)
			card->ramps[channel][i] = (uint16_t)(levels[channel][i] * 0x101);
	card->gamma_waits = true;
	return card->canvas.surface ? load_gamma(card) : DEVG_OK;
}

static devg_status configure(struct card *card, void *data)
{
	struct dvg_canvas *const canvas = &card->canvas;
	struct devg_timing timing;
	struct devg_mode_request request = { sizeof(request), .timing = &timing, .buffers = 1 };
	devg_status status = dvg_beos_choose(canvas->display, data, &request.format, &timing);

	if (!status)
		status = dvg_canvas_set_mode(canvas, &request);
	if (!status)
		status = dvg_canvas_show(canvas, request.format);
	if (!status && card->gamma_waits)
		status = load_gamma(card);
	if (!status && card->cursor_visible)
		status = devg_display_show_cursor(canvas->display, true);
	return status;
}

static const struct opcode {
	devg_status (*run)(struct card *card, void *data);
	enum need need;
} opcodes[] = {
	[B_GET_GRAPHICS_CARD_INFO] = { get_info, NEEDS_FRAME_BUFFER },
	[B_GET_GRAPHICS_CARD_HOOKS] = { get_hooks, NEEDS_CARD },
	[B_SET_INDEXED_COLOR] = { set_color, NEEDS_CARD },
	[B_GET_SCREEN_SPACES] = { get_spaces, NEEDS_CARD },
	[B_CONFIG_GRAPHICS_CARD] = { configure, NEEDS_CARD },
	[B_GET_REFRESH_RATES] = { get_rates, NEEDS_FRAME_BUFFER },
	[B_SET_SCREEN_GAMMA] = { set_gamma, NEEDS_CARD },
};

/* ---- Opening and closing ---- */

static void free_card(struct card *card)
{
	if (!card)
		return;
	if (card->cursor_visible)
		devg_display_show_cursor(card->canvas.display, false);
	dvg_canvas_close(&card->canvas);
	devg_host_lock_destroy(card->lock);
	devg_host_free(card);
}

static devg_status check_spec(devg_device *device, const graphics_card_spec *spec)
{
	struct devg_device_info info = { .size = sizeof(info) };
	const devg_status status = devg_device_get_info(device, &info);

	if (status || !spec || !spec->vendor_id || !info.pci_vendor ||
	    (spec->vendor_id == info.pci_vendor && spec->device_id == info.pci_device))
		return status;
	return devg_error_set(DEVG_ERR_NOT_FOUND, "%s is chip %04x:%04x, not %04lx:%04lx",
			      info.device, info.pci_vendor, info.pci_device,
			      (unsigned long)spec->vendor_id, (unsigned long)spec->device_id);
}

static int32 open_card(const graphics_card_spec *spec)
{
	if (binding.card)
		return check_spec(binding.card->canvas.device, spec) ? B_ERROR : B_OK;
	struct card *const card = devg_host_alloc(sizeof(*card));

	if (card)
		card->lock = devg_host_lock_create();
	if (!card || !card->lock ||
	    dvg_canvas_open(&card->canvas, DVG_CANVAS_FRAME_BUFFER, binding.device,
			    binding.display) ||
	    check_spec(card->canvas.device, spec)) {
		free_card(card);
		return B_ERROR;
	}
	binding.card = card;
	return B_OK;
}

static int32 close_card(void)
{
	if (binding.card && binding.card->canvas.surface)
		sync_frame_buffer();
	free_card(binding.card);
	binding.card = NULL;
	return B_OK;
}

int32 control_graphics_card(uint32 opcode, void *data)
{
	if (opcode == B_OPEN_GRAPHICS_CARD)
		return open_card(data);
	if (opcode == B_CLOSE_GRAPHICS_CARD)
		return close_card();
	if (opcode >= DVG_COUNT(opcodes) || !data) {
		devg_error_set(DEVG_ERR_INVALID, "opcode %lu %s", (unsigned long)opcode,
			       opcode >= DVG_COUNT(opcodes) ? "is unknown" : "needs its data");
		return B_ERROR;
	}
	struct card *const card = enter(opcodes[opcode].need);

	return card ? leave(card, opcodes[opcode].run(card, data)) : B_ERROR;
}

devg_status devg_beos_bind(devg_device *device, uint32_t display)
{
	devg_display *found;

	if (binding.card)
		return devg_error_set(DEVG_ERR_BUSY, "B_CLOSE_GRAPHICS_CARD must come first");
	const devg_status status =
		device ? devg_device_get_display(device, display, &found) : DEVG_OK;

	if (!status) {
		binding.device = device;
		binding.display = display;
	}
	return status;
}
