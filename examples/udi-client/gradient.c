/* SPDX-License-Identifier: MIT */
/*
 * A native UDI gfx client: it sets 640x480 on the first connector and draws a gradient, using
 * nothing but UDI calls. Each handler makes one request, whose answer arrives in the next.
 *
 *	devgctl udi --device qemu:vga --client gradient.so --screenshot gradient.png
 */
#define UDI_VERSION 0x101
#define UDI_GFX_VERSION 0x101
#include <udi.h>
#include <udi_gfx.h>

#define WIDTH 640
#define HEIGHT 480

/* The numbers of udiprops.txt. */
#define GFX_META 1
#define GFX_OPS 1
#define MESSAGE_REFUSED 4

enum {
	BIND_CB = 1,
	STATE_CB,
	BUFFER_CB
};

static const struct setting {
	udi_boolean_t of_engine;
	udi_ubit32_t property, value;
} settings[] = {
	{ FALSE, UDI_GFX_PROP_WIDTH, WIDTH },
	{ FALSE, UDI_GFX_PROP_HEIGHT, HEIGHT },
	{ TRUE, UDI_GFX_PROP_STOCK_FORMAT, UDI_GFX_STOCK_FORMAT_B8G8R8X8 },
	{ TRUE, UDI_GFX_PROP_WIDTH, WIDTH },
	{ TRUE, UDI_GFX_PROP_HEIGHT, HEIGHT },
	{ TRUE, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_ENABLED },
	{ FALSE, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_ENABLED },
};

struct client {
	udi_init_context_t init_context;
	udi_channel_event_cb_t *bound; /* open until the mode is set */
	udi_gfx_bind_cb_t *bind_cb;
	udi_mgmt_cb_t *unbind_cb; /* kept while a row is under way */
	udi_boolean_t drawing;
	udi_ubit32_t engine, next_setting;
	udi_ubit8_t row[WIDTH][4];
};

/* ---- 3. Drawing, a row at a time so that no buffer passes UDI_MIN_ALLOC_LIMIT ---- */

static void row_filled(udi_cb_t *gcb, udi_buf_t *buf)
{
	udi_gfx_buffer_cb_t *cb = UDI_MCB(gcb, udi_gfx_buffer_cb_t);

	cb->buffer = buf;
	udi_gfx_buffer_write_req(cb);
}

static void draw_row(udi_gfx_buffer_cb_t *cb)
{
	struct client *client = cb->gcb.context;

	for (udi_ubit32_t x = 0; x < WIDTH; x++) {
		client->row[x][0] = (x / 32 + cb->y / 32) % 2 ? 255 : 0;
		client->row[x][1] = (udi_ubit8_t)(cb->y * 256 / HEIGHT);
		client->row[x][2] = (udi_ubit8_t)(x * 256 / WIDTH);
	}
	udi_buf_write(row_filled, UDI_GCB(cb), client->row, sizeof(client->row), cb->buffer, 0,
		      cb->buffer ? cb->buffer->buf_size : 0, UDI_NULL_BUF_PATH);
}

static void stop_drawing(udi_cb_t *gcb, udi_status_t status)
{
	struct client *client = gcb->context;

	(void)status;
	udi_buf_free(UDI_MCB(gcb, udi_gfx_buffer_cb_t)->buffer);
	udi_cb_free(gcb);
	client->drawing = FALSE;
	if (client->unbind_cb)
		udi_gfx_unbind_req(client->bind_cb);
}

static void write_ack(udi_gfx_buffer_cb_t *cb)
{
	const struct client *client = cb->gcb.context;

	if (++cb->y < HEIGHT && !client->unbind_cb)
		draw_row(cb);
	else
		stop_drawing(UDI_GCB(cb), UDI_OK);
}

static void write_nak(udi_gfx_buffer_cb_t *cb, udi_status_t status)
{
	udi_log_write(stop_drawing, UDI_GCB(cb), UDI_TREVENT_LOG, UDI_LOG_ERROR, GFX_META, status,
		      MESSAGE_REFUSED, status);
}

static void start_drawing(udi_cb_t *gcb, udi_cb_t *new_cb)
{
	udi_gfx_buffer_cb_t *cb = UDI_MCB(new_cb, udi_gfx_buffer_cb_t);
	struct client *client = gcb->context;

	udi_cb_free(gcb);
	client->drawing = TRUE;
	udi_channel_event_complete(client->bound, UDI_OK);
	cb->buffer_index = 0; /* the first framebuffer; for any other, read the operator tree */
	cb->x = cb->y = 0;
	cb->width = WIDTH;
	cb->height = 1;
	cb->buffer = NULL;
	draw_row(cb);
}

/* ---- 2. Setting the mode ---- */

static void set_next(udi_gfx_state_cb_t *cb)
{
	struct client *client = cb->gcb.context;

	if (client->next_setting == sizeof(settings) / sizeof(settings[0])) {
		udi_cb_alloc(start_drawing, UDI_GCB(cb), BUFFER_CB, cb->gcb.channel);
		return;
	}
	const struct setting *setting = &settings[client->next_setting++];
	cb->subsystem = setting->of_engine ? client->engine : 0;
	cb->attribute = setting->property;
	if (setting->of_engine)
		udi_gfx_set_engine_req(cb, setting->value);
	else
		udi_gfx_set_connector_req(cb, setting->value);
}

static void set_nak(udi_gfx_state_cb_t *cb, udi_status_t status)
{
	struct client *client = cb->gcb.context;

	(void)status;
	udi_cb_free(UDI_GCB(cb));
	udi_channel_event_complete(client->bound, UDI_STAT_CANNOT_BIND);
}

/* ---- 1. Binding, and following INPUT to the rearmost engine, which is the framebuffer ---- */

static void input_read(udi_gfx_state_cb_t *cb, udi_ubit32_t input)
{
	struct client *client = cb->gcb.context;

	if ((udi_sbit32_t)input == -1) {
		set_next(cb);
	} else {
		cb->subsystem = client->engine = input;
		udi_gfx_get_engine_req(cb);
	}
}

static void find_engine(udi_cb_t *gcb, udi_cb_t *new_cb)
{
	udi_gfx_state_cb_t *cb = UDI_MCB(new_cb, udi_gfx_state_cb_t);

	(void)gcb;
	cb->subsystem = 0;
	cb->attribute = UDI_GFX_PROP_INPUT;
	udi_gfx_get_connector_req(cb);
}

static void bind_ack(udi_gfx_bind_cb_t *cb, udi_index_t sockets, udi_index_t engines,
		     udi_status_t status)
{
	struct client *client = cb->gcb.context;

	client->bind_cb = cb;
	if (status != UDI_OK || !sockets || !engines)
		udi_channel_event_complete(client->bound, UDI_STAT_CANNOT_BIND);
	else
		udi_cb_alloc(find_engine, UDI_GCB(cb), STATE_CB, cb->gcb.channel);
}

static void channel_event_ind(udi_channel_event_cb_t *cb)
{
	struct client *client = cb->gcb.context;
	udi_channel_t channel = cb->gcb.channel;
	const udi_ubit8_t event = cb->event;

	if (event == UDI_CHANNEL_BOUND) {
		client->bound = cb;
		udi_gfx_bind_req(UDI_MCB(cb->params.parent_bound.bind_cb, udi_gfx_bind_cb_t));
		return;
	}
	udi_channel_event_complete(cb, UDI_OK);
	if (event == UDI_CHANNEL_CLOSED)
		udi_channel_close(channel);
}

/* ---- 4. Stopping ---- */

static void devmgmt_req(udi_mgmt_cb_t *cb, udi_ubit8_t operation, udi_ubit8_t parent)
{
	struct client *client = cb->gcb.context;

	(void)parent;
	if (operation == UDI_DMGMT_UNBIND && client->bind_cb) {
		client->unbind_cb = cb;
		if (!client->drawing)
			udi_gfx_unbind_req(client->bind_cb);
	} else {
		udi_devmgmt_ack(cb, 0, UDI_OK);
	}
}

static void unbind_ack(udi_gfx_bind_cb_t *cb)
{
	struct client *client = cb->gcb.context;

	udi_devmgmt_ack(client->unbind_cb, 0, UDI_OK);
}

static void final_cleanup_req(udi_mgmt_cb_t *cb)
{
	struct client *client = cb->gcb.context;

	udi_cb_free((udi_cb_t *)client->bind_cb);
	udi_final_cleanup_ack(cb);
}

/* ---- The module's tables. Answers to requests that are never made have no handler. ---- */

static udi_gfx_client_ops_t gfx_ops = {
	.channel_event_ind_op = channel_event_ind,
	.gfx_bind_ack_op = bind_ack,
	.gfx_unbind_ack_op = unbind_ack,
	.gfx_set_connector_ack_op = set_next,
	.gfx_set_engine_ack_op = set_next,
	.gfx_set_connector_nak_op = set_nak,
	.gfx_set_engine_nak_op = set_nak,
	.gfx_get_connector_ack_op = input_read,
	.gfx_get_engine_ack_op = input_read,
	.gfx_buffer_write_ack_op = write_ack,
	.gfx_buffer_write_nak_op = write_nak,
};

static const udi_ubit8_t no_flags[sizeof(gfx_ops) / sizeof(udi_op_t *)];

static udi_mgmt_ops_t mgmt_ops = { udi_static_usage, udi_enumerate_no_children, devmgmt_req,
				   final_cleanup_req };
static udi_primary_init_t primary = { &mgmt_ops, no_flags, 0, 0, sizeof(struct client), 0, 0 };

static udi_ops_init_t ops[] = {
	{ GFX_OPS, GFX_META, UDI_GFX_CLIENT_OPS_NUM, 0, (udi_ops_vector_t *)&gfx_ops, no_flags },
	{ 0 },
};

static udi_cb_init_t cbs[] = {
	{ BIND_CB, GFX_META, UDI_GFX_BIND_CB_NUM, 0, 0, NULL },
	{ STATE_CB, GFX_META, UDI_GFX_STATE_CB_NUM, 0, 0, NULL },
	{ BUFFER_CB, GFX_META, UDI_GFX_BUFFER_CB_NUM, 0, 0, NULL },
	{ 0 },
};

udi_init_t udi_init_info = { &primary, NULL, ops, cbs, NULL, NULL };
