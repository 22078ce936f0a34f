/* SPDX-License-Identifier: MIT */
/*
 * Layer N is the connector's Nth engine. The entries note what is wanted, and the end of an update
 * sends what differs in one commit. The provider describes its planes only roughly, so enabling a
 * layer tries the commit first, and refuses what the chip would not show by itself.
 */
#include "udi-adapter/module/extended.h"

#define LARGEST_SCALE DEVG_MAX_SIZE
#define ENABLED UDI_GFX_PROP_ENABLE_ENABLED
#define KEY_SIDES (DEVG_KEY_SOURCE | DEVG_KEY_DEST)
#define KEY_SENSES (DEVG_KEY_SHOW | DEVG_KEY_HIDE)

static const uint16_t properties[SETTINGS] = {
	[SET_ENABLE] = UDI_GFX_PROP_ENABLE,
	[SET_IMAGE] = UDI_GFX_DEVG_PROP_IMAGE,
	[SET_X] = UDI_GFX_PROP_TRANSLATEX,
	[SET_Y] = UDI_GFX_PROP_TRANSLATEY,
	[SET_WIDTH] = UDI_GFX_PROP_WIDTH,
	[SET_HEIGHT] = UDI_GFX_PROP_HEIGHT,
	[SET_SOURCE_X] = UDI_GFX_DEVG_PROP_SOURCE_X,
	[SET_SOURCE_Y] = UDI_GFX_DEVG_PROP_SOURCE_Y,
	[SET_SOURCE_WIDTH] = UDI_GFX_DEVG_PROP_SOURCE_WIDTH,
	[SET_SOURCE_HEIGHT] = UDI_GFX_DEVG_PROP_SOURCE_HEIGHT,
	[SET_FLAGS] = UDI_GFX_DEVG_PROP_FLAGS,
	[SET_BLEND] = UDI_GFX_DEVG_PROP_BLEND,
	[SET_M1] = UDI_GFX_DEVG_PROP_M1,
	[SET_M2] = UDI_GFX_DEVG_PROP_M2,
	[SET_ALPHA_MAP] = UDI_GFX_DEVG_PROP_ALPHA_MAP,
	[SET_KEY_MODE] = UDI_GFX_DEVG_PROP_KEY_MODE,
	[SET_KEY] = UDI_GFX_DEVG_PROP_KEY,
	[SET_BRIGHTNESS] = UDI_GFX_DEVG_PROP_BRIGHTNESS,
	[SET_CONTRAST] = UDI_GFX_DEVG_PROP_CONTRAST,
	[SET_SATURATION] = UDI_GFX_DEVG_PROP_SATURATION,
	[SET_HUE] = UDI_GFX_DEVG_PROP_HUE,
};

static const uint8_t by_index[DEVG_MAX_LAYERS] = { 0, 1, 2,  3,	 4,  5,	 6,  7,
						   8, 9, 10, 11, 12, 13, 14, 15 };

/* NULL unless there is such a layer, and its plane has all these DEVG_PLANE_* features. */
static struct extended_layer *find_layer(disp_adapter_t *adapter, int dispno, int index,
					 uint32_t features)
{
	if (!dvg_udi_has_display(adapter, dispno))
		return NULL;
	struct extended_display *const display = extended_display_of(adapter, dispno);

	if ((uint32_t)index >= display->layer_count)
		return NULL;
	struct extended_layer *const layer = &display->layers[index];

	return layer->plane.formats && !(features & ~layer->plane.features) ? layer : NULL;
}

static int store(struct extended_layer *layer, enum dvg_udi_setting setting, uint32_t value)
{
	if (!layer)
		return -1;
	layer->wanted[setting] = value;
	return 0;
}

static void reset(uint32_t *values)
{
	memset(values, 0, SETTINGS * sizeof(*values));
	values[SET_ALPHA_MAP] = DVG_UDI_NONE;
}

void dvg_udi_reset_layers(struct extended_display *display)
{
	display->scene = SCENE_SHOWN;
	for (uint32_t i = 0; i < display->layer_count; i++) {
		reset(display->layers[i].wanted);
		reset(display->layers[i].sent);
		display->layers[i].is_known = false;
		display->order[i] = display->sent_order[i] = by_index[i];
	}
}

static bool uses(const uint32_t *values, uint32_t image)
{
	return values[SET_IMAGE] == image || values[SET_ALPHA_MAP] == image;
}

/* Destroying an image has disabled the engines that used it, and changed their properties. */
void dvg_udi_forget_image(struct extended_display *display, uint32_t number)
{
	for (uint32_t i = 0; i < display->layer_count; i++) {
		struct extended_layer *const layer = &display->layers[i];

		if (uses(layer->wanted, number))
			layer->wanted[SET_ENABLE] = 0;
		if (uses(layer->sent, number)) {
			layer->sent[SET_ENABLE] = 0;
			layer->is_known = false;
		}
	}
}

/* ---- Commits ---- */

/* The engine after the layers is the one that takes the frontmost of them as its input. */
static size_t list_inputs(const struct extended_display *display, const uint8_t *order,
			  udi_gfx_devg_setting_t *settings)
{
	uint32_t behind = DVG_UDI_NONE;

	if (memcmp(order, display->sent_order, display->layer_count) == 0)
		return 0;
	for (uint32_t depth = 0; depth <= display->layer_count; depth++) {
		const uint32_t engine = display->first_engine +
					(depth < display->layer_count ? order[depth] : depth);

		settings[depth] = (udi_gfx_devg_setting_t){ engine, UDI_GFX_PROP_INPUT, behind };
		behind = engine;
	}
	return display->layer_count + 1;
}

static size_t list_changes(const struct extended_display *display, uint32_t shown_count,
			   const uint8_t *order, udi_gfx_devg_setting_t *settings)
{
	size_t count = list_inputs(display, order, settings);

	for (uint32_t i = 0; i < display->layer_count; i++) {
		const struct extended_layer *const layer = &display->layers[i];
		const uint32_t engine = display->first_engine + i;
		const bool shows = i < shown_count && layer->wanted[SET_ENABLE];

		if (!shows && layer->sent[SET_ENABLE])
			settings[count++] =
				(udi_gfx_devg_setting_t){ engine, UDI_GFX_PROP_ENABLE, 0 };
		for (size_t j = 0; shows && j < SETTINGS; j++)
			if (!layer->is_known || layer->wanted[j] != layer->sent[j])
				settings[count++] = (udi_gfx_devg_setting_t){ engine, properties[j],
									      layer->wanted[j] };
	}
	return count;
}

static devg_status send(disp_adapter_t *adapter, int dispno, size_t count, uint32_t flags)
{
	udi_gfx_devg_commit_t *const head = &extended_state_of(adapter)->work.commit.head;

	head->flags = flags;
	return dvg_udi_command(adapter, dispno, UDI_GFX_DEVG_COMMIT, &head->header,
			       sizeof(*head) + count * sizeof(udi_gfx_devg_setting_t));
}

static devg_status commit(disp_adapter_t *adapter, int dispno)
{
	struct extended_display *const display = extended_display_of(adapter, dispno);
	const size_t count = list_changes(display, display->layer_count, display->order,
					  extended_state_of(adapter)->work.commit.settings);
	const devg_status status = count ? send(adapter, dispno, count, 0) : DEVG_OK;

	for (uint32_t i = 0; i < display->layer_count && !status; i++) {
		struct extended_layer *const layer = &display->layers[i];

		display->sent_order[i] = display->order[i];
		layer->sent[SET_ENABLE] = 0;
		if (layer->wanted[SET_ENABLE]) {
			memcpy(layer->sent, layer->wanted, sizeof(layer->sent));
			layer->is_known = true;
		}
	}
	return status;
}

/* The layers after this one, and the order, are left out: the framework has yet to set them. */
static int layer_enable(disp_adapter_t *adapter, int dispno, int index)
{
	struct extended_layer *const layer = find_layer(adapter, dispno, index, 0);

	if (!layer)
		return -1;
	const struct extended_display *const display = extended_display_of(adapter, dispno);
	struct extended_state *const state = extended_state_of(adapter);
	uint32_t *const values = layer->wanted;
	bool is_rearmost = true;

	if (!(layer->plane.features & DEVG_PLANE_SCALES) &&
	    (values[SET_WIDTH] != values[SET_SOURCE_WIDTH] ||
	     values[SET_HEIGHT] != values[SET_SOURCE_HEIGHT]))
		return -1;
	values[SET_ENABLE] = ENABLED;
	if (!(values[SET_BLEND] & (DEVG_M1_MAP | DEVG_M2_MAP)))
		values[SET_ALPHA_MAP] = DVG_UDI_NONE;
	for (int i = 0; i < index; i++)
		is_rearmost = is_rearmost && !display->layers[i].wanted[SET_ENABLE];
	const size_t count =
		list_changes(display, (uint32_t)index + 1, by_index, state->work.commit.settings);

	if (send(adapter, dispno, count, UDI_GFX_DEVG_TEST))
		return -1;
	if (is_rearmost || !(state->work.commit.head.composed >> index & 1))
		return 0;
	return dvg_udi_result(
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the chip has no plane for layer %d", index));
}

/* The first layer stays rearmost, as layer_query says. */
static int layer_set_order(disp_adapter_t *adapter, int dispno, unsigned order[])
{
	uint8_t depths[DEVG_MAX_LAYERS];
	uint32_t named = 0;

	memcpy(depths, by_index, sizeof(depths));
	for (int depth = 0; find_layer(adapter, dispno, depth, 0); depth++) {
		if (!find_layer(adapter, dispno, (int)order[depth], 0) || named >> order[depth] & 1)
			return -1;
		named |= UINT32_C(1) << order[depth];
		depths[depth] = (uint8_t)order[depth];
	}
	if (!named || depths[0])
		return -1;
	struct extended_display *const display = extended_display_of(adapter, dispno);
	struct extended_state *const state = extended_state_of(adapter);
	const size_t count =
		list_changes(display, display->layer_count, depths, state->work.commit.settings);

	if (memcmp(depths, by_index, display->layer_count) != 0 &&
	    (send(adapter, dispno, count, UDI_GFX_DEVG_TEST) ||
	     state->work.commit.head.composed >> 1))
		return dvg_udi_result(devg_error_set(DEVG_ERR_UNSUPPORTED,
						     "the chip cannot reorder its planes so"));
	memcpy(display->order, depths, sizeof(depths));
	return 0;
}

static int layer_disable(disp_adapter_t *adapter, int dispno, int index)
{
	return store(find_layer(adapter, dispno, index, 0), SET_ENABLE, 0);
}

static void layer_reset(disp_adapter_t *adapter, int dispno, int index)
{
	struct extended_layer *const layer = find_layer(adapter, dispno, index, 0);

	if (!layer)
		return;
	reset(layer->wanted);
	memcpy(extended_display_of(adapter, dispno)->order, by_index, sizeof(by_index));
}

static void layer_update_end(disp_adapter_t *adapter, int dispno, uint64_t layer_mask,
			     int wait_vsync)
{
	(void)layer_mask;
	if (!dvg_udi_has_display(adapter, dispno))
		return;
	struct extended_display *const display = extended_display_of(adapter, dispno);
	const devg_status status = commit(adapter, dispno);

	display->scene = SCENE_SHOWN;
	/* The empty scene ahead of a new mode may lack room for its frame, which does no harm. */
	for (uint32_t i = 0; i < display->layer_count && status; i++) {
		if (display->layers[i].wanted[SET_ENABLE]) {
			disp_log(adapter, DEVG_LOG_ERROR, "the UDI provider refused a scene: %s",
				 devg_error_message());
			display->scene = SCENE_REFUSED;
			return;
		}
	}
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
}

/*
 * layer_update_end has no result, so the next damage tries a refused scene again, and carries the
 * failure. It does so only once: damage comes first in a commit, and would keep a better scene out.
 */
static devg_status retry_scene(disp_adapter_t *adapter, int dispno)
{
	struct extended_display *const display = extended_display_of(adapter, dispno);
	const bool is_news = display->scene == SCENE_REFUSED;
	const devg_status status = commit(adapter, dispno);

	display->scene = status ? SCENE_REFUSAL_REPORTED : SCENE_SHOWN;
	if (!status || !is_news)
		return DEVG_OK;
	return devg_error_set(status, "the UDI provider refused the last scene: %s",
			      devg_error_message());
}

/* An image that is not showing needs no notice: an engine takes all of one that is new to it. */
int dvg_udi_image_damaged(disp_adapter_t *adapter, disp_surface_t *surface, int x1, int y1, int x2,
			  int y2)
{
	const struct extended_image *const image = extended_image_of(surface);
	const struct extended_display *const display = extended_display_of(adapter, image->dispno);
	udi_gfx_devg_damage_t request = { .image = image->number,
					  .area = dvg_udi_corners(x1, y1, x2, y2) };

	if (display->scene != SCENE_SHOWN && retry_scene(adapter, image->dispno))
		return -1;
	for (uint32_t i = 0; i < display->layer_count && surface == image->planes; i++) {
		const uint32_t *const sent = display->layers[i].sent;

		if (!sent[SET_ENABLE] || !uses(sent, image->number))
			continue;
		if (dvg_udi_command(adapter, image->dispno, UDI_GFX_DEVG_DAMAGE, &request.header,
				    sizeof(request)))
			return -1;
		return dvg_udi_result(send(adapter, image->dispno, 0, 0));
	}
	return 0;
}

/* ---- Describing a layer ---- */

/* The image knows its format, so that is only checked. */
static int layer_set_surface(disp_adapter_t *adapter, int dispno, int index, unsigned layer_format,
			     disp_surface_t *surfaces[])
{
	struct extended_layer *const layer = find_layer(adapter, dispno, index, 0);

	if (!layer || !dvg_udi_has_layer_format(layer->plane.formats, layer_format))
		return -1;
	layer->wanted[SET_IMAGE] = extended_image_of(surfaces[0])->number;
	return 0;
}

static int layer_set_alpha_map(disp_adapter_t *adapter, int dispno, int index, disp_surface_t *map)
{
	return store(find_layer(adapter, dispno, index, DEVG_PLANE_BLENDS), SET_ALPHA_MAP,
		     map ? extended_image_of(map)->number : DVG_UDI_NONE);
}

/* The settings from `first` on are an x, a y, a width and a height. */
static int set_viewport(struct extended_layer *layer, enum dvg_udi_setting first, int x1, int y1,
			int x2, int y2)
{
	struct devg_rect area;

	if (!layer || dvg_udi_set_viewport(&area, x1, y1, x2, y2))
		return -1;
	memcpy(&layer->wanted[first], &area, sizeof(area));
	return 0;
}

static int layer_set_source_viewport(disp_adapter_t *adapter, int dispno, int index, int x1, int y1,
				     int x2, int y2)
{
	return set_viewport(find_layer(adapter, dispno, index, 0), SET_SOURCE_X, x1, y1, x2, y2);
}

static int layer_set_dest_viewport(disp_adapter_t *adapter, int dispno, int index, int x1, int y1,
				   int x2, int y2)
{
	return set_viewport(find_layer(adapter, dispno, index, x1 || y1 ? DEVG_PLANE_MOVES : 0),
			    SET_X, x1, y1, x2, y2);
}

static int layer_set_blending(disp_adapter_t *adapter, int dispno, int index, unsigned alpha_mode,
			      int m1, int m2)
{
	struct extended_layer *const layer =
		find_layer(adapter, dispno, index, alpha_mode ? DEVG_PLANE_BLENDS : 0);

	if (!layer)
		return -1;
	layer->wanted[SET_BLEND] = alpha_mode;
	layer->wanted[SET_M1] = (uint32_t)m1;
	layer->wanted[SET_M2] = (uint32_t)m2;
	return 0;
}

static int layer_set_chromakey(disp_adapter_t *adapter, int dispno, int index, unsigned chroma_mode,
			       disp_color_t color0, disp_color_t color1, disp_color_t mask)
{
	struct extended_layer *const layer =
		find_layer(adapter, dispno, index, chroma_mode ? DEVG_PLANE_KEYS : 0);

	(void)color1;
	(void)mask;
	if (!layer || (chroma_mode & KEY_SIDES) == KEY_SIDES ||
	    (chroma_mode & KEY_SENSES) == KEY_SENSES)
		return -1;
	layer->wanted[SET_KEY_MODE] = chroma_mode;
	layer->wanted[SET_KEY] = color0 & 0xffffff;
	return 0;
}

static int layer_set_flags(disp_adapter_t *adapter, int dispno, int index, unsigned mask,
			   unsigned flags)
{
	struct extended_layer *const layer = find_layer(adapter, dispno, index, 0);

	if (!layer)
		return -1;
	layer->wanted[SET_FLAGS] = (layer->wanted[SET_FLAGS] & ~mask) | (flags & mask);
	return 0;
}

#define ADJUSTMENT(name, setting)                                                              \
	static int layer_set_##name(disp_adapter_t *adapter, int dispno, int index, int value) \
	{                                                                                      \
		return store(find_layer(adapter, dispno, index, DEVG_PLANE_ADJUSTS), setting,  \
			     (uint32_t)value);                                                 \
	}

ADJUSTMENT(brightness, SET_BRIGHTNESS)
ADJUSTMENT(contrast, SET_CONTRAST)
ADJUSTMENT(saturation, SET_SATURATION)
ADJUSTMENT(hue, SET_HUE)

/* An image follows the display's palette until it is given one, which fewer chips can show. */
static int layer_set_palette(disp_adapter_t *adapter, int dispno, int index, int first, int count,
			     disp_color_t *colors)
{
	const struct extended_layer *const layer = find_layer(adapter, dispno, index, 0);
	struct extended_image *image = layer ? extended_state_of(adapter)->images : NULL;

	while (image && image->number != layer->wanted[SET_IMAGE])
		image = image->next;
	if (!image || !dvg_udi_is_in_palette(first, count))
		return -1;
	const uint32_t *const shared = extended_display_of(adapter, dispno)->palette + first;

	if (!image->has_own_palette &&
	    dvg_udi_display_of(adapter, dispno)->format == DEVG_FORMAT_PAL8 &&
	    memcmp(colors, shared, (size_t)count * sizeof(*colors)) == 0)
		return 0;
	image->has_own_palette = true;
	return dvg_udi_result(dvg_udi_write_palette(
		adapter, image->number + UDI_GFX_DEVG_PALETTE_PART, first, colors, count));
}

static unsigned if_feature(const struct devg_plane_info *plane, uint32_t feature, unsigned caps)
{
	return plane->features & feature ? caps : 0;
}

static int layer_query(disp_adapter_t *adapter, int dispno, int index, int format_index,
		       disp_layer_query_t *info)
{
	const struct extended_layer *const layer = find_layer(adapter, dispno, index, 0);

	if (!layer || !dvg_udi_start_query(layer->plane.formats, format_index, info))
		return -1;
	const struct devg_plane_info *const plane = &layer->plane;

	info->caps = DISP_LAYER_CAP_DISABLE | DISP_LAYER_CAP_PAN_SOURCE | DISP_LAYER_CAP_SIZE_DEST |
		     DISP_LAYER_CAP_EDGE_CLAMP | DISP_LAYER_CAP_EDGE_WRAP |
		     DISP_LAYER_CAP_ALPHA_WITH_CHROMA |
		     if_feature(plane, DEVG_PLANE_SCALES,
				DISP_LAYER_CAP_FILTER | DISP_LAYER_CAP_SCALE_REPLICATE) |
		     if_feature(plane, DEVG_PLANE_MOVES,
				DISP_LAYER_CAP_PAN_DEST | DISP_LAYER_CAP_PAN_DEST_NEGATIVE) |
		     if_feature(plane, DEVG_PLANE_ADJUSTS,
				DISP_LAYER_CAP_SET_BRIGHTNESS | DISP_LAYER_CAP_SET_CONTRAST |
					DISP_LAYER_CAP_SET_SATURATION | DISP_LAYER_CAP_SET_HUE);
	info->alpha_valid_flags = if_feature(plane, DEVG_PLANE_BLENDS, ~0u);
	info->alpha_combinations = if_feature(plane, DEVG_PLANE_BLENDS, ~0u);
	info->chromakey_caps = if_feature(plane, DEVG_PLANE_KEYS, ~0u);
	if (plane->max_width && plane->max_height) {
		info->src_max_width = (int)plane->max_width;
		info->src_max_height = (int)plane->max_height;
	}
	info->max_scaleup_x = plane->features & DEVG_PLANE_SCALES ? LARGEST_SCALE : 1;
	info->max_scaleup_y = info->max_scaledown_x = info->max_scaledown_y = info->max_scaleup_x;
	info->order_mask = index ? ~UINT64_C(1) : 1;
	return 0;
}

/* ---- A chip without planes ---- */

/* Whether the last commit left the picture to be composed into the provider's own frame. */
static bool is_copied(disp_adapter_t *adapter)
{
	return extended_state_of(adapter)->work.commit.head.composed & 1;
}

/* A chip can also find out only by trying that it cannot show an offset. */
static devg_status move_picture(disp_adapter_t *adapter, int dispno, bool may_copy)
{
	const struct extended_display *const display = extended_display_of(adapter, dispno);
	const size_t count = list_changes(display, 1, by_index,
					  extended_state_of(adapter)->work.commit.settings);
	devg_status status = may_copy ? DEVG_OK : send(adapter, dispno, count, UDI_GFX_DEVG_TEST);

	if (!status && (may_copy || !is_copied(adapter)))
		status = commit(adapter, dispno);
	if (!status && !may_copy && is_copied(adapter))
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "the chip cannot show that offset");
	return status;
}

static int set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset, int wait_vsync)
{
	if (!dvg_udi_has_display(adapter, dispno))
		return -1;
	const struct dvg_udi_display *const mode = dvg_udi_display_of(adapter, dispno);
	const struct extended_image *image = extended_state_of(adapter)->images;
	uint32_t *const values = extended_display_of(adapter, dispno)->layers[0].wanted;
	uint32_t before[SETTINGS];

	while (image && offset - image->planes[0].offset >= image->bytes)
		image = image->next;
	if (!image)
		return -1;
	offset -= image->planes[0].offset;
	memcpy(before, values, sizeof(before));
	values[SET_ENABLE] = ENABLED;
	values[SET_IMAGE] = image->number;
	values[SET_SOURCE_X] =
		offset % image->planes[0].stride * 8 / devg_format_bits(mode->format);
	values[SET_SOURCE_Y] = offset / image->planes[0].stride;
	values[SET_WIDTH] = mode->width;
	values[SET_HEIGHT] = mode->height;
	if (move_picture(adapter, dispno, image->is_first && !offset)) {
		memcpy(values, before, sizeof(before));
		commit(adapter, dispno);
		return -1;
	}
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}

void dvg_udi_add_layer_entries(disp_modefuncs_t *funcs)
{
	funcs->set_display_offset = set_display_offset;
	funcs->layer_query = layer_query;
	funcs->layer_enable = layer_enable;
	funcs->layer_disable = layer_disable;
	funcs->layer_set_order = layer_set_order;
	funcs->layer_reset = layer_reset;
	funcs->layer_update_end = layer_update_end;
	funcs->layer_set_surface = layer_set_surface;
	funcs->layer_set_alpha_map = layer_set_alpha_map;
	funcs->layer_set_source_viewport = layer_set_source_viewport;
	funcs->layer_set_dest_viewport = layer_set_dest_viewport;
	funcs->layer_set_blending = layer_set_blending;
	funcs->layer_set_chromakey = layer_set_chromakey;
	funcs->layer_set_flags = layer_set_flags;
	funcs->layer_set_brightness = layer_set_brightness;
	funcs->layer_set_contrast = layer_set_contrast;
	funcs->layer_set_saturation = layer_set_saturation;
	funcs->layer_set_hue = layer_set_hue;
	funcs->layer_set_palette = layer_set_palette;
}
