/* SPDX-License-Identifier: MIT */
/*
 * Part of <udi.h>: the constant tables through which a module describes itself.
 *
 * The driver invents its own ops_idx, cb_idx and meta_idx numbers and repeats them in
 * udiprops.txt. meta_ops_num and meta_cb_num come from the header of the metalanguage.
 */
#ifndef _UDI_INIT_H
#define _UDI_INIT_H

#include "mgmt.h"

_UDI_BEGIN_DECLS

/* For the flag arrays, which have a byte for each slot of a vector: this handler is slow. */
#define UDI_OP_LONG_EXEC 0x1

typedef const struct udi_primary_init {
	udi_mgmt_ops_t *mgmt_ops;
	const udi_ubit8_t *mgmt_op_flags;
	udi_size_t mgmt_scratch_requirement;
	udi_ubit8_t enumeration_attr_list_length;
	udi_size_t rdata_size; /* counting the udi_init_context_t */
	udi_size_t child_data_size;
	udi_ubit8_t per_parent_paths;
} udi_primary_init_t;

typedef const struct udi_secondary_init {
	udi_index_t region_idx; /* 0 closes the list */
	udi_size_t rdata_size;
} udi_secondary_init_t;

typedef const struct udi_ops_init {
	udi_index_t ops_idx; /* 0 closes the list */
	udi_index_t meta_idx;
	udi_index_t meta_ops_num;
	udi_size_t chan_context_size; /* 0 makes the region's data the context */
	udi_ops_vector_t *ops_vector;
	const udi_ubit8_t *op_flags;
} udi_ops_init_t;

/* With a chan_context_size, a bind channel gets a zeroed context that opens with one of these. */
typedef struct udi_chan_context {
	void *rdata;
} udi_chan_context_t;

typedef struct udi_child_chan_context {
	void *rdata;
	udi_ubit32_t child_ID;
} udi_child_chan_context_t;

typedef const struct udi_cb_init {
	udi_index_t cb_idx; /* 0 closes the list */
	udi_index_t meta_idx;
	udi_index_t meta_cb_num;
	udi_size_t scratch_requirement;
	udi_size_t inline_size;
	udi_layout_t *inline_layout;
} udi_cb_init_t;

/* A plain udi_cb_t, which cannot cross a channel. Its cb_idx must differ from those above. */
typedef const struct udi_gcb_init {
	udi_index_t cb_idx; /* 0 closes the list */
	udi_size_t scratch_requirement;
} udi_gcb_init_t;

/* Blocks that come in through ops_idx get the scratch of cb_idx, not the largest declared. */
typedef const struct udi_cb_select {
	udi_index_t ops_idx;
	udi_index_t cb_idx; /* 0 closes the list */
} udi_cb_select_t;

/* Any of the lists may be NULL. */
typedef const struct udi_init {
	udi_primary_init_t *primary_init_info;
	udi_secondary_init_t *secondary_init_list;
	udi_ops_init_t *ops_init_list;
	udi_cb_init_t *cb_init_list;
	udi_gcb_init_t *gcb_init_list;
	udi_cb_select_t *cb_select_list;
} udi_init_t;

/* Each module defines this, and the loader reaches all of its code from here. */
extern _UDI_PUBLIC udi_init_t udi_init_info;

_UDI_END_DECLS

#endif /* _UDI_INIT_H */
