/* SPDX-License-Identifier: MIT */
/*
 * devg as UDI: a gfx provider that serves any devg device. docs/udi.md has the mapping.
 *
 * Every change is a transaction on one connector:
 *
 *	dvg_scene_begin()	keeps a copy of the connector's `config`
 *	dvg_*_set()		edit the config, checking each value by itself
 *	dvg_scene_finish()	makes the display match it, or puts the copy back
 */
#ifndef UDI_PROVIDER_H
#define UDI_PROVIDER_H

#define UDI_GFX_VERSION 0x101

#include "base/util.h"

#include <udi_gfx_devg.h>

#define NONE UINT32_MAX /* -1 as a property: no engine, no image, no set format */
#define CURSOR DEVG_MAX_LAYERS
#define ENGINES (DEVG_MAX_LAYERS + 1) /* of each connector */
#define LAST_FORMAT DEVG_FORMAT_YUV410
#define PALETTE_ENTRIES 256
#define MAX_DAMAGE 4

struct connector;

struct image {
	struct connector *connector;
	devg_format format;
	uint32_t width, height;
	/* At most one is set. Staging holds a cursor, or pixels that came before the first mode. */
	devg_surface *surface;
	uint8_t *staging;
	uint32_t *palette; /* NULL until written */
	uint32_t damage_count;
	struct devg_rect damage[MAX_DAMAGE];
};

/* The stored properties: the standard ones up to TRANSLATEY, then ours up to HUE. */
#define SLOT(property)                      \
	((property) < UDI_GFX_PROP_CUSTOM ? \
		 (property) :               \
		 (property)-UDI_GFX_PROP_CUSTOM + UDI_GFX_PROP_TRANSLATEY + 1)
#define STANDARD(name) SLOT(UDI_GFX_PROP_##name)
#define CUSTOM(name) SLOT(UDI_GFX_DEVG_PROP_##name)
#define SLOTS (CUSTOM(HUE) + 1)

struct engine {
	uint32_t value[SLOTS];
	struct image own;
};

struct mode {
	struct devg_timing timing;
	devg_format format;
	uint32_t frames, virtual_width;
};

/* What clients have asked for. */
struct config {
	uint32_t enable, input, power, wanted_format;
	struct mode mode;
	bool first_is_sized; /* until then the first engine has the size of the mode */
	struct engine engines[ENGINES];
};

struct shown_layer {
	const devg_surface *surface, *alpha_map;
	uint32_t engine;
};

struct connector {
	struct devg_udi_provider_state *provider;
	devg_display *display;
	uint32_t first_engine;
	/* What the display has now. */
	bool has_mode, cursor_visible;
	bool mode_is_stale, scene_is_stale;
	struct mode mode;
	uint32_t power;
	int32_t cursor_x, cursor_y; /* while it is visible */
	uint32_t layer_count;
	struct shown_layer layers[DEVG_MAX_LAYERS];
	struct config config; /* last, as it would put the others beyond short offsets */
};

typedef struct devg_udi_provider_state {
	devg_device *device;
	bool owns_device;
	uint32_t clients;
	struct image **created; /* numbered after the engines' own; NULL where free */
	uint32_t created_count;
	uint32_t connector_count;
	/* Room to work in, too large for a small stack. */
	struct config saved;
	struct devg_layer layers[DEVG_MAX_LAYERS];
	uint32_t palette[PALETTE_ENTRIES];
	struct connector connectors[];
} provider;

/* Collects the values of a property, and notes whether `probe` is among them. */
struct range {
	udi_gfx_range_segment_t *segments;
	uint32_t capacity, count;
	int32_t probe;
	bool exists, has_probe;
};

struct plane {
	uint32_t width, height, bits; /* all 0 if the format has no such plane */
};

/* ---- driver.c ---- */

provider *dvg_provider_of(const udi_cb_t *gcb); /* NULL unless the channel is bound */
/* The status for an ack or a nak. A nak has no room for the cause, so that is logged. */
udi_status_t dvg_udi_status(devg_status status);

/* ---- range.c ---- */

void dvg_range_add(struct range *range, int32_t first, int32_t last, int32_t step);
void dvg_range_add_one(struct range *range, uint32_t value);
devg_status dvg_range_verdict(const struct range *range, uint32_t property);

/* ---- connector.c ---- */

void dvg_connector_init(struct connector *connector);
struct devg_display_info dvg_connector_info(const struct connector *connector);
uint32_t dvg_connector_get(struct connector *connector, uint32_t property);
void dvg_connector_range(struct connector *connector, uint32_t property, struct range *range);
devg_status dvg_connector_set(struct connector *connector, uint32_t property, uint32_t value);

/* ---- mode.c ---- */

void dvg_connector_init_mode(struct connector *connector);
/* False, and no range, for a property that is no part of the mode. */
bool dvg_connector_read_mode(struct connector *connector, uint32_t property, uint32_t *value);
void dvg_connector_mode_range(struct connector *connector, uint32_t property, struct range *range);
/* `value` is in range, and not what the property has now. */
devg_status dvg_connector_change_mode(struct connector *connector, uint32_t property,
				      uint32_t value);
void dvg_connector_fit_format(struct connector *connector, const struct config *before);

/* ---- engine.c. `index` counts the engines of one connector. ---- */

void dvg_engines_init(struct connector *connector, uint32_t enable);
uint32_t dvg_engine_get(struct connector *connector, uint32_t index, uint32_t property);
void dvg_engine_range(struct connector *connector, uint32_t index, uint32_t property,
		      struct range *range);
devg_status dvg_engine_set(struct connector *connector, uint32_t index, uint32_t property,
			   uint32_t value);
/* The engine as a layer, without its surfaces, and the image that it shows. */
struct image *dvg_engine_layer(struct connector *connector, uint32_t index,
			       struct devg_layer *layer);
/* Whether following INPUT from the engine numbered `from` meets `target` or never ends. */
bool dvg_engine_reaches(const struct connector *connector, uint32_t from, uint32_t target);

/* ---- scene.c ---- */

void dvg_scene_begin(struct connector *connector);
/* `status` is that of the edits. `composed` is as in udi_gfx_devg_commit_t, and may be NULL. */
devg_status dvg_scene_finish(struct connector *connector, devg_status status, bool test,
			     uint32_t *composed);
devg_status dvg_scene_show_damage(struct connector *connector);

/* ---- image.c ---- */

struct plane dvg_image_plane(const struct image *image, uint32_t plane);
struct image *dvg_image_find(provider *state, uint32_t buffer); /* by any of its buffers */
bool dvg_image_is_created(const provider *state, uint32_t buffer);
devg_status dvg_image_map(struct image *image, struct devg_pixels *pixels);
devg_status dvg_image_make_surface(struct image *image);
void dvg_image_damage(struct image *image, const struct devg_rect *area); /* NULL: all of it */
void dvg_image_release(struct image *image, const struct image *keep);
devg_status dvg_image_create(struct connector *connector, udi_gfx_devg_image_t *request);
void dvg_image_destroy(provider *state, uint32_t buffer);

/* ---- tree.c ---- */

struct node {
	uint32_t op, arg[3];
};

/* Gives the number of nodes, and stores node `wanted` if there is one. */
uint32_t dvg_tree_node(struct connector *connector, uint32_t index, uint32_t wanted,
		       struct node *node);

/* ---- The requests: properties.c, buffers.c and commands.c ---- */

#define RANGE_SCRATCH_BYTES (300 * sizeof(udi_gfx_range_segment_t))
#define COMMAND_SCRATCH_BYTES 512
#define BUFFER_SCRATCH_BYTES sizeof(void *)

udi_gfx_set_connector_req_op_t dvg_set_connector_req;
udi_gfx_set_engine_req_op_t dvg_set_engine_req;
udi_gfx_get_connector_req_op_t dvg_get_connector_req;
udi_gfx_get_engine_req_op_t dvg_get_engine_req;
udi_gfx_range_connector_req_op_t dvg_range_connector_req;
udi_gfx_range_engine_req_op_t dvg_range_engine_req;
udi_gfx_get_engine_operator_req_op_t dvg_get_engine_operator_req;
udi_gfx_connector_command_req_op_t dvg_connector_command_req;
udi_gfx_engine_command_req_op_t dvg_engine_command_req;
udi_gfx_buffer_info_req_op_t dvg_buffer_info_req;
udi_gfx_buffer_read_req_op_t dvg_buffer_read_req;
udi_gfx_buffer_write_req_op_t dvg_buffer_write_req;

static inline bool is_enabled(const struct engine *engine)
{
	return engine->value[STANDARD(ENABLE)] == UDI_GFX_PROP_ENABLE_ENABLED;
}

static inline size_t buf_bytes(const udi_buf_t *buf)
{
	return buf ? buf->buf_size : 0;
}

/* `size` bytes at `data`, which last until the callback, replace all that `buf` holds. */
static inline void buf_replace(udi_buf_write_call_t *callback, udi_cb_t *gcb, udi_buf_t *buf,
			       const void *data, size_t size)
{
	udi_buf_write(callback, gcb, data, size, buf, 0, buf_bytes(buf), UDI_NULL_BUF_PATH);
}

#endif
