/* SPDX-License-Identifier: MIT */
/*
 * Part of <udi.h>: how the environment starts, connects and stops a driver instance.
 *
 *	the driver receives			and answers with
 *	udi_usage_ind				udi_usage_res
 *	UDI_CHANNEL_BOUND, from its parent	udi_channel_event_complete, once it has bound
 *	udi_enumerate_req, for each child	udi_enumerate_ack
 *	(its working life)
 *	udi_devmgmt_req, UDI_DMGMT_UNBIND	udi_devmgmt_ack, once it has unbound
 *	udi_final_cleanup_req			udi_final_cleanup_ack, holding nothing more
 */
#ifndef _UDI_MGMT_H
#define _UDI_MGMT_H

#include "services.h"

_UDI_BEGIN_DECLS

/* Channel events, which arrive in slot 0 of every vector except udi_mgmt_ops_t */

#define UDI_CHANNEL_CLOSED 0	 /* the peer is gone: complete, then close this end */
#define UDI_CHANNEL_BOUND 1	 /* send the metalanguage's bind request on bind_cb */
#define UDI_CHANNEL_OP_ABORTED 2 /* the peer has given up on orig_cb */

typedef struct udi_channel_event_cb {
	udi_cb_t gcb;
	udi_ubit8_t event;
	union {
		struct {
			udi_cb_t *bind_cb;
		} internal_bound;
		struct {
			udi_cb_t *bind_cb;
			udi_ubit8_t parent_ID;
			udi_buf_path_t *path_handles;
		} parent_bound;
		udi_cb_t *orig_cb;
	} params;
} udi_channel_event_cb_t;

typedef void udi_channel_event_ind_op_t(udi_channel_event_cb_t *cb);
udi_channel_event_ind_op_t udi_channel_event_ind;

/* Hands the event block back for good. A bind_cb stays with the driver. */
typedef void udi_channel_event_complete_op_t(udi_channel_event_cb_t *cb, udi_status_t status);
udi_channel_event_complete_op_t udi_channel_event_complete;

/* Resource level and tracing */

#define UDI_RESOURCES_CRITICAL 1
#define UDI_RESOURCES_LOW 2
#define UDI_RESOURCES_NORMAL 3
#define UDI_RESOURCES_PLENTIFUL 4

typedef struct udi_usage_cb {
	udi_cb_t gcb;
	udi_trevent_t trace_mask;
	udi_index_t meta_idx;
} udi_usage_cb_t;

typedef void udi_usage_ind_op_t(udi_usage_cb_t *cb, udi_ubit8_t resource_level);
udi_usage_ind_op_t udi_usage_ind;

typedef void udi_usage_res_op_t(udi_usage_cb_t *cb);
udi_usage_res_op_t udi_usage_res;

/* The handler for a driver that neither traces nor adapts to the resource level. */
udi_usage_ind_op_t udi_static_usage;

/* Enumeration of children */

/* enumeration_level */
#define UDI_ENUMERATE_START 1
#define UDI_ENUMERATE_START_RESCAN 2
#define UDI_ENUMERATE_NEXT 3
#define UDI_ENUMERATE_NEW 4
#define UDI_ENUMERATE_DIRECTED 5
#define UDI_ENUMERATE_RELEASE 6

/* enumeration_result */
#define UDI_ENUMERATE_OK 0   /* the block describes a child; expect NEXT */
#define UDI_ENUMERATE_LEAF 1 /* this driver never has any */
#define UDI_ENUMERATE_DONE 2 /* all have been reported */
#define UDI_ENUMERATE_RESCAN 3
#define UDI_ENUMERATE_REMOVED 4
#define UDI_ENUMERATE_REMOVED_SELF 5
#define UDI_ENUMERATE_RELEASED 6
#define UDI_ENUMERATE_FAILED 255

/* Says which children are of interest. Reporting others as well is harmless. */
typedef struct udi_filter_element {
	char attr_name[UDI_MAX_ATTR_NAMELEN];
	udi_ubit8_t attr_min[UDI_MAX_ATTR_SIZE];
	udi_ubit8_t attr_min_len;
	udi_ubit8_t attr_max[UDI_MAX_ATTR_SIZE];
	udi_ubit8_t attr_max_len;
	udi_instance_attr_type_t attr_type;
	udi_ubit32_t attr_stride;
} udi_filter_element_t;

typedef struct udi_enumerate_cb {
	udi_cb_t gcb;
	udi_ubit32_t child_ID;		     /* the driver's own number for the child */
	void *child_data;		     /* sized by udi_primary_init_t */
	udi_instance_attr_list_t *attr_list; /* sized by udi_primary_init_t */
	udi_ubit8_t attr_valid_length;	     /* how many entries the driver filled */
	const udi_filter_element_t *filter_list;
	udi_ubit8_t filter_list_length;
	udi_ubit8_t parent_ID;
} udi_enumerate_cb_t;

#define UDI_ANY_PARENT_ID 0

typedef void udi_enumerate_req_op_t(udi_enumerate_cb_t *cb, udi_ubit8_t enumeration_level);
udi_enumerate_req_op_t udi_enumerate_req;

/* ops_idx is the vector that will serve the child. */
typedef void udi_enumerate_ack_op_t(udi_enumerate_cb_t *cb, udi_ubit8_t enumeration_result,
				    udi_index_t ops_idx);
udi_enumerate_ack_op_t udi_enumerate_ack;

/* The handler that always answers UDI_ENUMERATE_LEAF. */
udi_enumerate_req_op_t udi_enumerate_no_children;

/* Suspending, unbinding and the end */

typedef struct udi_mgmt_cb {
	udi_cb_t gcb;
} udi_mgmt_cb_t;

/* mgmt_op */
#define UDI_DMGMT_PREPARE_TO_SUSPEND 1
#define UDI_DMGMT_SUSPEND 2
#define UDI_DMGMT_SHUTDOWN 3
#define UDI_DMGMT_PARENT_SUSPENDED 4
#define UDI_DMGMT_RESUME 5
#define UDI_DMGMT_UNBIND 6

/* A flag and a status for udi_devmgmt_ack() */
#define UDI_DMGMT_NONTRANSPARENT 0x1
#define UDI_DMGMT_STAT_ROUTING_CHANGE (UDI_STAT_META_SPECIFIC | 1)

typedef void udi_devmgmt_req_op_t(udi_mgmt_cb_t *cb, udi_ubit8_t mgmt_op, udi_ubit8_t parent_ID);
udi_devmgmt_req_op_t udi_devmgmt_req;

typedef void udi_devmgmt_ack_op_t(udi_mgmt_cb_t *cb, udi_ubit8_t flags, udi_status_t status);
udi_devmgmt_ack_op_t udi_devmgmt_ack;

typedef void udi_final_cleanup_req_op_t(udi_mgmt_cb_t *cb);
udi_final_cleanup_req_op_t udi_final_cleanup_req;

typedef void udi_final_cleanup_ack_op_t(udi_mgmt_cb_t *cb);
udi_final_cleanup_ack_op_t udi_final_cleanup_ack;

/* These handlers find the primary region's data in gcb.context. */
typedef const struct udi_mgmt_ops {
	udi_usage_ind_op_t *usage_ind_op;
	udi_enumerate_req_op_t *enumerate_req_op;
	udi_devmgmt_req_op_t *devmgmt_req_op;
	udi_final_cleanup_req_op_t *final_cleanup_req_op;
} udi_mgmt_ops_t;

_UDI_END_DECLS

#endif /* _UDI_MGMT_H */
