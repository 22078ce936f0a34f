/* SPDX-License-Identifier: MIT */
/* The commands of <udi_gfx_devg.h>. */
#include "udi-adapter/provider/provider.h"

#include <devg/udi.h>
#include <string.h>

#define RAMP_ENTRIES 256

/* A command in progress, in the scratch space of its control block. */
struct call {
	udi_gfx_command_cb_t *cb;
	udi_gfx_connector_command_ack_op_t *ack;
	struct connector *connector;
	size_t fixed_bytes; /* of the structure, which the reply repeats */
	uint8_t *tail;	    /* from the heap: the request's if it was loaded, then the reply's */
	size_t tail_bytes;
	union {
		udi_gfx_devg_header_t header;
		udi_gfx_devg_list_modes_t list_modes;
		udi_gfx_devg_set_mode_t set_mode;
		udi_gfx_devg_commit_t commit;
		udi_gfx_devg_image_t image;
		udi_gfx_devg_damage_t damage;
		udi_gfx_devg_i2c_t i2c;
		struct {
			udi_gfx_devg_header_t header;
			char message[256];
		} failure;
	} data;
};

_Static_assert(sizeof(struct call) <= COMMAND_SCRATCH_BYTES, "a call fits its scratch space");

static devg_status allocate_tail(struct call *call, size_t bytes)
{
	call->tail = devg_host_alloc(bytes + 1);
	call->tail_bytes = bytes;
	return call->tail ? DEVG_OK : DEVG_ERR_NO_MEMORY;
}

static size_t request_tail_bytes(const struct call *call)
{
	return buf_bytes(call->cb->commanddata) - call->fixed_bytes;
}

/* ---- Modes ---- */

/* Counts the modes, and stores as many as fit. */
struct listing {
	udi_gfx_devg_listed_mode_t *modes;
	size_t count, capacity;
};

static void list_mode(void *user, const struct devg_timing *timing, enum devg_verdict verdict)
{
	struct listing *listing = user;

	if (listing->count < listing->capacity)
		listing->modes[listing->count] = (udi_gfx_devg_listed_mode_t){ *timing, verdict };
	listing->count++;
}

static devg_status list_modes(struct call *call)
{
	const devg_format format = (devg_format)call->data.list_modes.format;
	devg_display *display = call->connector->display;
	struct listing listing = { NULL, 0, 0 };
	devg_status status = devg_display_list_modes(display, format, list_mode, &listing);

	if (!status)
		status = allocate_tail(call, listing.count * sizeof(*listing.modes));
	if (status)
		return status;
	listing = (struct listing){ (void *)call->tail, 0, listing.count };
	status = devg_display_list_modes(display, format, list_mode, &listing);
	call->tail_bytes = DVG_MIN(listing.count, listing.capacity) * sizeof(*listing.modes);
	return status;
}

static devg_status set_mode(struct call *call)
{
	udi_gfx_devg_set_mode_t *command = &call->data.set_mode;
	struct connector *connector = call->connector;
	struct config *config = &connector->config;
	const struct devg_timing asked = command->timing;
	struct devg_mode_request request = { .size = sizeof(request),
					     .format = (devg_format)command->format,
					     .virtual_width = command->virtual_width,
					     .buffers = config->mode.frames };

	if (asked.pixel_clock_khz) {
		request.timing = &asked;
	} else {
		request.width = asked.width;
		request.height = asked.height;
		request.refresh_mhz = command->refresh_mhz;
	}
	const devg_status status =
		devg_display_choose_mode(connector->display, &request, &command->timing);
	if (status || command->flags & UDI_GFX_DEVG_TEST)
		return status;

	dvg_scene_begin(connector);
	config->enable = UDI_GFX_PROP_ENABLE_ENABLED;
	config->power = DEVG_POWER_ON;
	config->wanted_format = command->format;
	config->mode = (struct mode){ command->timing, request.format, request.buffers,
				      request.virtual_width };
	connector->mode_is_stale = true;
	dvg_engines_init(connector, UDI_GFX_PROP_ENABLE_RESET);
	return dvg_scene_finish(connector, DEVG_OK, false, NULL);
}

/* ---- Scenes and images ---- */

static devg_status apply_setting(struct connector *connector, const udi_gfx_devg_setting_t *setting)
{
	const uint32_t index = setting->engine - connector->first_engine;

	if (setting->engine == UDI_GFX_DEVG_CONNECTOR && setting->property == UDI_GFX_PROP_INPUT)
		return dvg_connector_set(connector, setting->property, setting->value);
	if (index >= ENGINES)
		return devg_error_set(DEVG_ERR_INVALID, "engine %d is not this connector's",
				      (int)setting->engine);
	return dvg_engine_set(connector, index, setting->property, setting->value);
}

static devg_status commit(struct call *call)
{
	udi_gfx_devg_commit_t *command = &call->data.commit;
	udi_gfx_devg_setting_t setting;
	const size_t bytes = request_tail_bytes(call);
	devg_status status = DEVG_OK;

	if (bytes % sizeof(setting))
		return devg_error_set(DEVG_ERR_INVALID, "a commit ends in the middle of a setting");
	dvg_scene_begin(call->connector);
	for (size_t at = 0; at < bytes && !status; at += sizeof(setting)) {
		udi_buf_read(call->cb->commanddata, call->fixed_bytes + at, sizeof(setting),
			     &setting);
		status = apply_setting(call->connector, &setting);
	}
	return dvg_scene_finish(call->connector, status, command->flags & UDI_GFX_DEVG_TEST,
				&command->composed);
}

static struct image *find_image(const struct call *call, uint32_t number)
{
	provider *state = call->connector->provider;

	if (dvg_image_is_created(state, number))
		return dvg_image_find(state, number);
	devg_error_set(DEVG_ERR_INVALID, "%u is not a created image", (unsigned)number);
	return NULL;
}

static devg_status map(struct call *call)
{
	udi_gfx_devg_image_t *command = &call->data.image;
	struct image *image = find_image(call, command->image);
	struct devg_pixels pixels;
	const devg_status status = image ? dvg_image_map(image, &pixels) : DEVG_ERR_INVALID;

	if (status)
		return status;
	command->format = pixels.format;
	command->width = pixels.width;
	command->height = pixels.height;
	command->memory = pixels.memory;
	memcpy(command->stride_bytes, pixels.stride_bytes, sizeof(command->stride_bytes));
	memcpy(command->data, pixels.data, sizeof(command->data));
	return DEVG_OK;
}

static devg_status create(struct call *call)
{
	const devg_status status = dvg_image_create(call->connector, &call->data.image);

	return status ? status : map(call);
}

static devg_status take_off_screen(struct connector *connector, uint32_t number)
{
	dvg_scene_begin(connector);
	for (uint32_t i = 0; i < CURSOR; i++) {
		uint32_t *value = connector->config.engines[i].value;

		if (value[CUSTOM(IMAGE)] == number || value[CUSTOM(ALPHA_MAP)] == number) {
			value[STANDARD(ENABLE)] = UDI_GFX_PROP_ENABLE_DISABLED;
			value[CUSTOM(IMAGE)] =
				(connector->first_engine + i) * UDI_GFX_DEVG_IMAGE_PARTS;
			value[CUSTOM(ALPHA_MAP)] = NONE;
			connector->scene_is_stale = true;
		}
	}
	return dvg_scene_finish(connector, DEVG_OK, false, NULL);
}

static bool is_only_image(const provider *state, const struct image *image)
{
	for (uint32_t i = 0; i < state->created_count; i++) {
		if (state->created[i] && state->created[i] != image)
			return false;
	}
	return true;
}

static devg_status destroy(struct call *call)
{
	const uint32_t number = call->data.image.image;
	const struct image *image = find_image(call, number);

	if (!image)
		return DEVG_ERR_INVALID;
	struct connector *connector = image->connector;
	devg_status status = take_off_screen(connector, number);
	/*
	 * The image may fill the memory that the frame in its place needs. Setting the mode again
	 * moves it out, but would also move any other image from under its mapping.
	 */
	if (status == DEVG_ERR_NO_MEMORY && is_only_image(connector->provider, image)) {
		connector->mode_is_stale = true;
		status = take_off_screen(connector, number);
	}
	if (!status)
		dvg_image_destroy(connector->provider, number);
	return status;
}

static devg_status damage(struct call *call)
{
	const struct devg_rect *area = &call->data.damage.area;
	struct image *image = find_image(call, call->data.damage.image);

	if (!image)
		return DEVG_ERR_INVALID;
	if (area->x < 0 || area->y < 0 || area->width < 0 || area->height < 0 ||
	    area->width > (int32_t)image->width - area->x ||
	    area->height > (int32_t)image->height - area->y)
		return devg_error_set(DEVG_ERR_INVALID, "the damage lies outside the image");
	if (area->width && area->height)
		dvg_image_damage(image, area);
	return DEVG_OK;
}

static devg_status set_gamma(struct call *call)
{
	devg_display *display = call->connector->display;

	if (!call->tail_bytes)
		return devg_display_set_gamma(display, NULL, NULL, NULL);
	if (call->tail_bytes != 3 * RAMP_ENTRIES * sizeof(uint16_t))
		return devg_error_set(DEVG_ERR_INVALID, "gamma is three ramps of 256 entries");
	const uint16_t *red = (const void *)call->tail;
	call->tail_bytes = 0;
	return devg_display_set_gamma(display, red, red + RAMP_ENTRIES, red + 2 * RAMP_ENTRIES);
}

static devg_status capture(struct call *call)
{
	const struct connector *connector = call->connector;
	const struct devg_timing *timing = &connector->mode.timing;

	if (!connector->has_mode)
		return devg_error_set(DEVG_ERR_INVALID, "the connector has never been enabled");
	const devg_status status =
		allocate_tail(call, (size_t)timing->width * timing->height * sizeof(uint32_t));
	return status ? status :
			devg_display_capture(connector->display, (void *)call->tail, timing->width,
					     timing->height);
}

/* ---- Commands that wait. They run outside the region, and touch only the call and devg. ---- */

static devg_status wait_retrace(struct call *call)
{
	return devg_display_wait_retrace(call->connector->display);
}

static devg_status read_edid(struct call *call)
{
	const devg_status status = allocate_tail(call, DEVG_MAX_EDID_BYTES);

	return status ? status :
			devg_display_read_edid(call->connector->display, call->tail,
					       DEVG_MAX_EDID_BYTES, &call->tail_bytes);
}

static devg_status transfer(struct call *call)
{
	const udi_gfx_devg_i2c_t *command = &call->data.i2c;
	struct devg_i2c_message messages[UDI_GFX_DEVG_MAX_MESSAGES];
	size_t bytes = 0;

	if (command->count > DVG_COUNT(messages))
		return devg_error_set(DEVG_ERR_INVALID, "a transfer has at most %d messages",
				      UDI_GFX_DEVG_MAX_MESSAGES);
	for (uint32_t i = 0; i < command->count && bytes <= call->tail_bytes; i++) {
		messages[i] = (struct devg_i2c_message){ command->messages[i].address,
							 command->messages[i].flags,
							 command->messages[i].length,
							 call->tail + bytes };
		bytes += messages[i].length;
	}
	if (bytes != call->tail_bytes)
		return devg_error_set(DEVG_ERR_INVALID,
				      "the data does not match the messages' lengths");
	return devg_display_i2c_transfer(call->connector->display, messages, command->count);
}

/* ---- Carrying out a command ---- */

#define LOADS_TAIL 0x1
#define WAITS 0x2

static const struct command {
	devg_status (*run)(struct call *call);
	uint8_t bytes, flags;
} commands[] = {
	[UDI_GFX_DEVG_LIST_MODES] = { list_modes, sizeof(udi_gfx_devg_list_modes_t), 0 },
	[UDI_GFX_DEVG_SET_MODE] = { set_mode, sizeof(udi_gfx_devg_set_mode_t), 0 },
	[UDI_GFX_DEVG_COMMIT] = { commit, sizeof(udi_gfx_devg_commit_t), 0 },
	[UDI_GFX_DEVG_CREATE] = { create, sizeof(udi_gfx_devg_image_t), 0 },
	[UDI_GFX_DEVG_DESTROY] = { destroy, sizeof(udi_gfx_devg_image_t), 0 },
	[UDI_GFX_DEVG_MAP] = { map, sizeof(udi_gfx_devg_image_t), 0 },
	[UDI_GFX_DEVG_DAMAGE] = { damage, sizeof(udi_gfx_devg_damage_t), 0 },
	[UDI_GFX_DEVG_I2C] = { transfer, sizeof(udi_gfx_devg_i2c_t), LOADS_TAIL | WAITS },
	[UDI_GFX_DEVG_WAIT_RETRACE] = { wait_retrace, sizeof(udi_gfx_devg_header_t), WAITS },
	[UDI_GFX_DEVG_READ_EDID] = { read_edid, sizeof(udi_gfx_devg_header_t), WAITS },
	[UDI_GFX_DEVG_SET_GAMMA] = { set_gamma, sizeof(udi_gfx_devg_header_t), LOADS_TAIL },
	[UDI_GFX_DEVG_CAPTURE] = { capture, sizeof(udi_gfx_devg_header_t), 0 },
};

static void reply_written(udi_cb_t *gcb, udi_buf_t *buf)
{
	struct call *call = gcb->scratch;

	devg_host_free(call->tail);
	call->cb->commanddata = buf;
	call->ack(call->cb);
}

static void structure_written(udi_cb_t *gcb, udi_buf_t *buf)
{
	const struct call *call = gcb->scratch;

	if (call->tail_bytes)
		UDI_BUF_INSERT(reply_written, gcb, call->tail, call->tail_bytes, buf,
			       call->fixed_bytes);
	else
		reply_written(gcb, buf);
}

static void reply(udi_cb_t *gcb)
{
	struct call *call = gcb->scratch;

	buf_replace(structure_written, gcb, call->cb->commanddata, &call->data, call->fixed_bytes);
}

/* The message is taken at once, as it belongs to the thread that failed. */
static void note_result(struct call *call, devg_status status)
{
	call->data.header.result = status;
	if (!status)
		return;
	call->tail_bytes = 0;
	call->fixed_bytes =
		sizeof(call->data.header) + 1 +
		devg_text_format(call->data.failure.message, sizeof(call->data.failure.message),
				 "%s", devg_error_message());
}

static void run(udi_cb_t *gcb)
{
	struct call *call = gcb->scratch;

	note_result(call, commands[call->data.header.command].run(call));
}

static devg_status load(struct call *call)
{
	const udi_gfx_devg_header_t *header = &call->data.header;
	provider *state = dvg_provider_of(UDI_GCB(call->cb));
	udi_buf_t *buf = call->cb->commanddata;

	if (header->command >= DVG_COUNT(commands) || !commands[header->command].run)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "there is no command %u",
				      (unsigned)header->command);
	const struct command *command = &commands[header->command];
	if (buf_bytes(buf) < command->bytes)
		return devg_error_set(DEVG_ERR_INVALID, "command %u is cut short",
				      (unsigned)header->command);
	if (!state)
		return devg_error_set(DEVG_ERR_INVALID, "the channel is not bound");
	if (header->connector >= state->connector_count)
		return devg_error_set(DEVG_ERR_INVALID, "there is no connector %u",
				      (unsigned)header->connector);
	call->connector = &state->connectors[header->connector];
	if (command->flags & WAITS && call->connector->config.enable == UDI_GFX_PROP_ENABLE_RESET)
		return devg_error_set(DEVG_ERR_INVALID, "connector %u is in reset",
				      (unsigned)header->connector);
	call->fixed_bytes = command->bytes;
	udi_buf_read(buf, 0, call->fixed_bytes, &call->data);
	if (!(command->flags & LOADS_TAIL))
		return DEVG_OK;
	const devg_status status = allocate_tail(call, request_tail_bytes(call));
	if (!status)
		udi_buf_read(buf, call->fixed_bytes, call->tail_bytes, call->tail);
	return status;
}

static void start(udi_gfx_command_cb_t *cb, udi_gfx_connector_command_ack_op_t *ack)
{
	struct call *call = cb->gcb.scratch;
	const udi_gfx_devg_header_t *header = &call->data.header;

	*call = (struct call){ .cb = cb, .ack = ack };
	if (buf_bytes(cb->commanddata) >= sizeof(*header))
		udi_buf_read(cb->commanddata, 0, sizeof(*header), &call->data);
	if (header->magic != UDI_GFX_DEVG_MAGIC) {
		ack(cb);
		return;
	}
	const devg_status status = load(call);
	if (status) {
		note_result(call, status);
	} else if (commands[header->command].flags & WAITS) {
		devg_udi_call_blocking(reply, UDI_GCB(cb), run);
		return;
	} else {
		run(UDI_GCB(cb));
	}
	reply(UDI_GCB(cb));
}

void dvg_connector_command_req(udi_gfx_command_cb_t *cb)
{
	start(cb, udi_gfx_connector_command_ack);
}

void dvg_engine_command_req(udi_gfx_command_cb_t *cb)
{
	start(cb, udi_gfx_engine_command_ack);
}
