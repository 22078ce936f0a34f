/* SPDX-License-Identifier: MIT */
/*
 * Operator trees, as the udi module and the command read them from a provider. A node is four
 * bytes: the operator and its arguments.
 */
#include "tests/fuzz/fuzz.h"
#include "tests/udi-env/rig.h"
#include "tools/udi/unit.h"
#include "udi-adapter/module/layout.h"

#include <stdlib.h>

#define NODE_BYTES 4
#define PITCH 640

static struct fuzz_input tree;

static void get_operator(udi_gfx_range_cb_t *cb)
{
	REQUIRE(cb->attribute < tree.bytes / NODE_BYTES);
	const uint8_t *const node = tree.data + (size_t)cb->attribute * NODE_BYTES;

	udi_gfx_get_engine_operator_ack(cb, fuzz_widen(node[0]), fuzz_widen(node[1]),
					fuzz_widen(node[2]), fuzz_widen(node[3]));
}

static void get_property(udi_gfx_state_cb_t *cb)
{
	udi_gfx_get_engine_ack(cb, cb->attribute == UDI_GFX_PROP_OPERATOR_COUNT ?
					   (udi_ubit32_t)(tree.bytes / NODE_BYTES) :
				   cb->attribute == UDI_GFX_PROP_WIDTH ? PITCH :
									 0);
}

static void get_buffer(udi_gfx_buffer_info_cb_t *cb)
{
	udi_gfx_buffer_info_ack(cb, PITCH, 480, 32, UDI_GFX_BUFFER_INFO_FLAG_W);
}

static void open_provider(void)
{
	rig_reset();
	rig.gfx.gfx_get_engine_req_op = get_property;
	rig.gfx.gfx_range_engine_req_op = udi_gfx_range_engine_ack;
	rig.gfx.gfx_get_engine_operator_req_op = get_operator;
	rig.gfx.gfx_buffer_info_req_op = get_buffer;
	REQUIRE(rig_try_open() == DEVG_OK);
}

/* The channels lie apart inside the word, and white can be stored in them. */
static void require_sound(const struct dvg_udi_layout *layout)
{
	uint64_t used = 0, stored = 0;
	uint8_t word[4] = { 0 };

	REQUIRE(layout->bytes >= 1 && layout->bytes <= sizeof(word));
	for (unsigned i = 0; i < DVG_UDI_CHANNELS; i++) {
		const uint64_t mask = ((UINT64_C(1) << layout->width[i]) - 1) << layout->shift[i];

		REQUIRE((mask || i == DVG_UDI_CHANNELS - 1) && !(mask & used));
		used |= mask;
	}
	REQUIRE(used >> 8 * layout->bytes == 0);
	dvg_udi_layout_store(dvg_udi_format_layout(DEVG_FORMAT_ARGB8888), UINT32_MAX, layout, word);
	for (unsigned i = 0; i < layout->bytes; i++)
		stored |= (uint64_t)word[i] << 8 * i;
	REQUIRE((stored & used) == used);
}

static void print(const struct unit *unit)
{
	fuzz_capture_begin();
	unit_print_text(unit, NULL);
	free(fuzz_capture_end());
	fuzz_capture_begin();
	unit_print_json(unit);
	char *const json = fuzz_capture_end();

	fuzz_require_json(json);
	free(json);
}

/* The module reads only the branch that a SWITCH takes, and the command all of them. */
static bool has_switch(const struct unit *unit)
{
	for (size_t i = 0; i < unit->node_count; i++)
		if (unit->nodes[i].op == UDI_GFX_OPERATOR_SWITCH)
			return true;
	return false;
}

static bool run(const uint8_t *data, size_t bytes)
{
	static struct unit unit;
	struct dvg_udi_store store;

	tree = (struct fuzz_input){ data, bytes };
	open_provider();
	const devg_status status = dvg_udi_tree_store(rig.udi, 0, &store);

	REQUIRE(!status || status == DEVG_ERR_NOT_FOUND || status == DEVG_ERR_BAD_DATA ||
		status == DEVG_ERR_UNSUPPORTED);
	if (!status)
		require_sound(&store.colors);
	if (unit_read(rig.udi, DEVG_UDI_ENGINE, 0, false, &unit) == DEVG_OK) {
		REQUIRE(status || !unit.fault[0] || has_switch(&unit));
		print(&unit);
	}
	rig_close();
	return !status;
}

#define NODE(op, a, b, c) UDI_GFX_OPERATOR_##op, (a), (b), (c)
/* Nodes 1 to 4, of which the first is the pixel's place in its buffer. */
#define PLACE \
	NODE(MAD, 2, 3, 4), NODE(Y, 0, 0, 0), NODE(ATTR, 0, UDI_GFX_PROP_WIDTH, 0), NODE(X, 0, 0, 0)

static void make_seeds(fuzz_seed_fn *add)
{
	static const uint8_t rgb565[] = { NODE(RGB, 6, 7, 8),	  PLACE,
					  NODE(BUFFER, 0, 1, 16), NODE(SEG, 5, 11, 5),
					  NODE(SEG, 5, 5, 6),	  NODE(SEG, 5, 0, 5) };
	static const uint8_t palette[] = {
		NODE(ALPHA, 8, 9, 0),	PLACE,
		NODE(BUFFER, 0, 1, 8),	NODE(CONST, 1, 0, 0),
		NODE(BUFFER, 6, 5, 32), NODE(RGB, 10, 11, 12),
		NODE(SHR, 7, 0, 24),	NODE(SEG, 7, 16, 8),
		NODE(SEG, 7, 8, 8),	NODE(AND, 7, 13, 0),
		NODE(CONST, 127, 0, 0),
	};

	add(rgb565, sizeof(rgb565));
	add(palette, sizeof(palette));
}

const struct fuzz_target fuzz_tree = { "tree", run, make_seeds };
