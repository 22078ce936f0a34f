/* SPDX-License-Identifier: MIT */
/* The UDI headers have the layout that other UDI code expects, and their macros compute right. */
#define UDI_VERSION 0x101
#define UDI_PHYSIO_VERSION 0x101
#define UDI_PCI_VERSION 0x101
#define UDI_GFX_VERSION 0x101

#include "include/udi/udi.h"
#include "include/udi/udi_physio.h"
#include "include/udi/udi_pci.h"
#include "include/udi/udi_gfx.h"

#include <string.h>

#include "tests/support/harness.h"

#define ASSERT_SIZE(type, ilp32, lp64) \
	CU_ASSERT_EQUAL(sizeof(type), ((const size_t[]){ ilp32, lp64 })[sizeof(void *) == 8])
#define ASSERT_SLOT(type, member, slot) \
	CU_ASSERT_EQUAL(offsetof(type, member), (slot) * sizeof(udi_op_t *))
#define ASSERT_SLOT_COUNT(type, count) CU_ASSERT_EQUAL(sizeof(type), (count) * sizeof(udi_op_t *))

static void structures_have_the_reference_sizes(void)
{
	ASSERT_SIZE(udi_size_t, 4, 8);
	ASSERT_SIZE(udi_cb_t, 20, 40);
	ASSERT_SIZE(udi_init_context_t, 28, 48);
	ASSERT_SIZE(udi_primary_init_t, 28, 56);
	ASSERT_SIZE(udi_ops_init_t, 16, 32);
	ASSERT_SIZE(udi_cb_init_t, 16, 32);
	ASSERT_SIZE(udi_channel_event_cb_t, 36, 72);
	ASSERT_SIZE(udi_enumerate_cb_t, 44, 88);
	ASSERT_SIZE(udi_instance_attr_list_t, 98, 98);
	ASSERT_SIZE(udi_gfx_state_cb_t, 28, 48);
	ASSERT_SIZE(udi_gfx_range_cb_t, 32, 56);
	ASSERT_SIZE(udi_gfx_buffer_cb_t, 44, 72);
	ASSERT_SIZE(udi_gfx_range_segment_t, 12, 12);
	ASSERT_SIZE(udi_pio_trans_t, 4, 4);
}

static void gfx_provider_slots_are_in_order(void)
{
	ASSERT_SLOT(udi_gfx_provider_ops_t, channel_event_ind_op, 0);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_bind_req_op, 1);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_unbind_req_op, 2);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_set_connector_req_op, 3);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_set_engine_req_op, 4);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_get_connector_req_op, 5);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_get_engine_req_op, 6);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_range_connector_req_op, 7);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_range_engine_req_op, 8);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_get_engine_operator_req_op, 9);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_connector_command_req_op, 10);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_engine_command_req_op, 11);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_buffer_info_req_op, 12);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_buffer_read_req_op, 13);
	ASSERT_SLOT(udi_gfx_provider_ops_t, gfx_buffer_write_req_op, 14);
	ASSERT_SLOT_COUNT(udi_gfx_provider_ops_t, 15);
}

static void gfx_client_slots_are_in_order(void)
{
	ASSERT_SLOT(udi_gfx_client_ops_t, channel_event_ind_op, 0);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_bind_ack_op, 1);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_unbind_ack_op, 2);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_set_connector_ack_op, 3);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_set_engine_ack_op, 4);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_set_connector_nak_op, 5);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_set_engine_nak_op, 6);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_get_connector_ack_op, 7);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_get_engine_ack_op, 8);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_range_connector_ack_op, 9);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_range_engine_ack_op, 10);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_get_engine_operator_ack_op, 11);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_connector_command_ack_op, 12);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_engine_command_ack_op, 13);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_buffer_info_ack_op, 14);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_buffer_read_ack_op, 15);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_buffer_write_ack_op, 16);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_buffer_read_nak_op, 17);
	ASSERT_SLOT(udi_gfx_client_ops_t, gfx_buffer_write_nak_op, 18);
	ASSERT_SLOT_COUNT(udi_gfx_client_ops_t, 19);
}

static void first_revision_slots_are_in_order(void)
{
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, channel_event_ind_op, 0);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_bind_req_op, 1);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_unbind_req_op, 2);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_set_connector_req_op, 3);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_set_engine_req_op, 4);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_get_connector_req_op, 5);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_get_engine_req_op, 6);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_range_connector_req_op, 7);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_range_engine_req_op, 8);
	ASSERT_SLOT(struct udi_gfx_v1_provider_ops, gfx_command_op, 9);
	ASSERT_SLOT_COUNT(struct udi_gfx_v1_provider_ops, 10);

	ASSERT_SLOT(struct udi_gfx_v1_client_ops, channel_event_ind_op, 0);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_bind_ack, 1);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_unbind_ack, 2);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_set_connector_ack, 3);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_set_engine_ack, 4);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_get_connector_ack, 5);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_get_engine_ack, 6);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_range_connector_ack, 7);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_range_engine_ack, 8);
	ASSERT_SLOT(struct udi_gfx_v1_client_ops, udi_gfx_command_ack, 9);
	ASSERT_SLOT_COUNT(struct udi_gfx_v1_client_ops, 10);
}

static void management_and_bridge_slots_are_in_order(void)
{
	ASSERT_SLOT(udi_mgmt_ops_t, usage_ind_op, 0);
	ASSERT_SLOT(udi_mgmt_ops_t, enumerate_req_op, 1);
	ASSERT_SLOT(udi_mgmt_ops_t, devmgmt_req_op, 2);
	ASSERT_SLOT(udi_mgmt_ops_t, final_cleanup_req_op, 3);
	ASSERT_SLOT_COUNT(udi_mgmt_ops_t, 4);

	ASSERT_SLOT(udi_bus_device_ops_t, channel_event_ind_op, 0);
	ASSERT_SLOT(udi_bus_device_ops_t, bus_bind_ack_op, 1);
	ASSERT_SLOT(udi_bus_device_ops_t, bus_unbind_ack_op, 2);
	ASSERT_SLOT(udi_bus_device_ops_t, intr_attach_ack_op, 3);
	ASSERT_SLOT(udi_bus_device_ops_t, intr_detach_ack_op, 4);
	ASSERT_SLOT_COUNT(udi_bus_device_ops_t, 5);

	ASSERT_SLOT(udi_bus_bridge_ops_t, channel_event_ind_op, 0);
	ASSERT_SLOT(udi_bus_bridge_ops_t, bus_bind_req_op, 1);
	ASSERT_SLOT(udi_bus_bridge_ops_t, bus_unbind_req_op, 2);
	ASSERT_SLOT(udi_bus_bridge_ops_t, intr_attach_req_op, 3);
	ASSERT_SLOT(udi_bus_bridge_ops_t, intr_detach_req_op, 4);
	ASSERT_SLOT_COUNT(udi_bus_bridge_ops_t, 5);

	ASSERT_SLOT(udi_intr_handler_ops_t, channel_event_ind_op, 0);
	ASSERT_SLOT(udi_intr_handler_ops_t, intr_event_ind_op, 1);
	ASSERT_SLOT_COUNT(udi_intr_handler_ops_t, 2);

	ASSERT_SLOT(udi_intr_dispatcher_ops_t, channel_event_ind_op, 0);
	ASSERT_SLOT(udi_intr_dispatcher_ops_t, intr_event_rdy_op, 1);
	ASSERT_SLOT_COUNT(udi_intr_dispatcher_ops_t, 2);
}

static void operator_slot_and_both_nak_names_have_the_reply_types(void)
{
	typedef void ack_t(udi_gfx_range_cb_t *, udi_ubit32_t, udi_ubit32_t, udi_ubit32_t,
			   udi_ubit32_t);
	typedef void nak_t(udi_gfx_state_cb_t *, udi_status_t);
	udi_gfx_client_ops_t ops = { 0 };

	CU_ASSERT(_Generic(ops.gfx_get_engine_operator_ack_op, ack_t * : 1,
			   udi_gfx_get_engine_operator_req_op_t * : 0));
	CU_ASSERT(_Generic(&udi_gfx_set_connector_nak, nak_t * : 1, default : 0));
	CU_ASSERT(_Generic(&udi_gfx_get_connector_nak, nak_t * : 1, default : 0));
}

static void blocks_and_members_convert_to_their_containers(void)
{
	udi_gfx_state_cb_t cb = { 0 };

	CU_ASSERT_PTR_EQUAL(UDI_GCB(&cb), &cb.gcb);
	CU_ASSERT_PTR_EQUAL(UDI_MCB(&cb.gcb, udi_gfx_state_cb_t), &cb);
	CU_ASSERT_PTR_EQUAL(UDI_BASE_STRUCT(&cb.attribute, udi_gfx_state_cb_t, attribute), &cb);
}

static void only_null_handles_test_as_null(void)
{
	char object;
	udi_channel_t channel = &object;

	CU_ASSERT_TRUE(UDI_HANDLE_IS_NULL(UDI_NULL_PIO_HANDLE, udi_pio_handle_t));
	CU_ASSERT_FALSE(UDI_HANDLE_IS_NULL(channel, udi_channel_t));
	CU_ASSERT_PTR_NOT_NULL(UDI_HANDLE_ID(channel, udi_channel_t));
}

static void attribute_numbers_are_little_endian(void)
{
	static const udi_ubit8_t initialised[] = UDI_ATTR32_INIT(0xF1E2D3C4);
	udi_ubit32_t value = 0xF1E2D3C4;
	udi_ubit8_t stored[4];

	UDI_ATTR32_SET(stored, value++)
	CU_ASSERT_EQUAL(value, 0xF1E2D3C5);
	CU_ASSERT_EQUAL(memcmp(stored, "\xC4\xD3\xE2\xF1", 4), 0);
	CU_ASSERT_EQUAL(memcmp(initialised, "\xC4\xD3\xE2\xF1", 4), 0);
	CU_ASSERT_EQUAL(UDI_ATTR32_GET(stored), 0xF1E2D3C4);
}

static void swaps_reverse_the_bytes(void)
{
	CU_ASSERT_EQUAL(UDI_ENDIAN_SWAP_16(0x12F4), 0xF412);
	CU_ASSERT_EQUAL(UDI_ENDIAN_SWAP_32(0x123456F8), 0xF8563412);
}

static void bit_fields_leave_their_neighbours_alone(void)
{
	udi_ubit8_t byte = 0xA5;

	CU_ASSERT_EQUAL(UDI_BFMASK(2, 3), 0x1C);
	CU_ASSERT_EQUAL(UDI_BFMASK(0, 8), 0xFF);
	CU_ASSERT_EQUAL(UDI_BFGET(byte, 4, 4), 0xA);
	UDI_BFSET(0xFE, 2, 3, byte);
	CU_ASSERT_EQUAL(byte, 0xB9);
}

static void multi_byte_fields_follow_the_member_digits(void)
{
	struct {
		udi_ubit8_t len3, len2, len1, len0;
	} s;

	UDI_MBSET(4, &s, len, 0xF1E2D3FF);
	CU_ASSERT_EQUAL(memcmp(&s, "\xF1\xE2\xD3\xFF", 4), 0);
	CU_ASSERT_EQUAL(UDI_MBGET(4, &s, len), 0xF1E2D3FF);
	CU_ASSERT_EQUAL(UDI_MBGET(3, &s, len), 0xE2D3FF);
	UDI_MBSET(2, &s, len, UDI_MBGET(2, &s, len) + 1);
	CU_ASSERT_EQUAL(UDI_MBGET_4(&s, len), 0xF1E2D400);
	UDI_MBSET_3(&s, len, 0x11223344);
	CU_ASSERT_EQUAL(UDI_MBGET_4(&s, len), 0xF1223344);
}

static void check_arguments(void *expected, ...)
{
	va_list ap;

	va_start(ap, expected);
	CU_ASSERT_EQUAL(UDI_VA_ARG(ap, udi_sbit8_t, UDI_VA_SBIT8_T), -2);
	CU_ASSERT_EQUAL(UDI_VA_ARG(ap, udi_ubit16_t, UDI_VA_UBIT16_T), 0xFFFE);
	CU_ASSERT_EQUAL(UDI_VA_ARG(ap, udi_size_t, UDI_VA_SIZE_T), (udi_size_t)-1);
	CU_ASSERT_PTR_EQUAL(UDI_VA_ARG(ap, char *, UDI_VA_POINTER), expected);
	va_end(ap);
}

static void variable_arguments_survive_promotion(void)
{
	char object = 0;

	check_arguments(&object, (udi_sbit8_t)-2, (udi_ubit16_t)0xFFFE, (udi_size_t)-1, &object);
}

static void repeat_operand_is_a_packed_constant(void)
{
	static udi_pio_trans_t entry = { UDI_PIO_REP_OUT_IND, UDI_PIO_4BYTE,
					 UDI_PIO_REP_ARGS(UDI_PIO_BUF, UDI_PIO_R1, 1, UDI_PIO_R2, 3,
							  UDI_PIO_R5) };

	CU_ASSERT_EQUAL(entry.operand, 0xAD31); /* 101 0 11 010 01 10 001 */
	CU_ASSERT_EQUAL(UDI_PIO_REP_ARGS(UDI_PIO_MEM, 7, 3, 7, 3, 7), 0xEFFF);
}

/* The remaining macros expand to library calls, which these stand-ins take over. */

static void link_after(udi_queue_t *el, udi_queue_t *old)
{
	*el = (udi_queue_t){ .next = old->next, .prev = old };
	el->next->prev = el;
	old->next = el;
}

static udi_queue_t *unlink_element(udi_queue_t *el)
{
	el->prev->next = el->next;
	el->next->prev = el->prev;
	el->next = el->prev = NULL;
	return el;
}

static struct splice {
	const void *src;
	udi_size_t src_off, src_len;
	udi_buf_t *dst;
	udi_size_t dst_off, dst_len;
	udi_buf_path_t path;
} seen;

#define udi_enqueue link_after
#define udi_dequeue unlink_element
#define udi_buf_copy(callback, gcb, ...) (seen = (struct splice){ __VA_ARGS__ })
#define udi_buf_write(callback, gcb, src, ...) (seen = (struct splice){ src, 0, __VA_ARGS__ })

static void queues_keep_order_and_allow_removal_in_a_loop(void)
{
	udi_queue_t head, item[5], *el, *tmp;
	int visited = 0;

	UDI_QUEUE_INIT(&head);
	UDI_ENQUEUE_TAIL(&head, &item[2]);
	UDI_ENQUEUE_HEAD(&head, &item[0]);
	UDI_ENQUEUE_TAIL(&head, &item[4]);
	UDI_QUEUE_INSERT_BEFORE(&item[2], &item[1]);
	UDI_QUEUE_INSERT_AFTER(&item[2], &item[3]);
	CU_ASSERT_FALSE(UDI_QUEUE_EMPTY(&head));
	CU_ASSERT_PTR_EQUAL(UDI_DEQUEUE_HEAD(&head), &item[0]);
	CU_ASSERT_PTR_EQUAL(UDI_DEQUEUE_TAIL(&head), &item[4]);

	UDI_QUEUE_FOREACH (&head, el, tmp) {
		CU_ASSERT_PTR_EQUAL(el, &item[++visited]);
		UDI_QUEUE_REMOVE(el);
	}
	CU_ASSERT_EQUAL(visited, 3);
	CU_ASSERT_TRUE(UDI_QUEUE_EMPTY(&head));
}

static int saw(struct splice want)
{
	return seen.src == want.src && seen.src_off == want.src_off &&
	       seen.src_len == want.src_len && seen.dst == want.dst &&
	       seen.dst_off == want.dst_off && seen.dst_len == want.dst_len &&
	       seen.path == want.path;
}

static void buffer_macros_ask_for_the_right_splice(void)
{
	static udi_buf_t buf = { 9 };
	static char data[3], path;

	UDI_BUF_ALLOC(NULL, NULL, data, 3, &path);
	CU_ASSERT(saw((struct splice){ .src = data, .src_len = 3, .path = &path }));
	UDI_BUF_INSERT(NULL, NULL, data, 3, &buf, 5);
	CU_ASSERT(saw((struct splice){ .src = data, .src_len = 3, .dst = &buf, .dst_off = 5 }));
	UDI_BUF_DELETE(NULL, NULL, 3, &buf, 5);
	CU_ASSERT(saw((struct splice){ .dst = &buf, .dst_off = 5, .dst_len = 3 }));
	UDI_BUF_DUP(NULL, NULL, &buf, &path);
	CU_ASSERT(saw((struct splice){ .src = &buf, .src_len = 9, .path = &path }));
}

TEST_MAIN(TEST(structures_have_the_reference_sizes), TEST(gfx_provider_slots_are_in_order),
	  TEST(gfx_client_slots_are_in_order), TEST(first_revision_slots_are_in_order),
	  TEST(management_and_bridge_slots_are_in_order),
	  TEST(operator_slot_and_both_nak_names_have_the_reply_types),
	  TEST(blocks_and_members_convert_to_their_containers),
	  TEST(only_null_handles_test_as_null), TEST(attribute_numbers_are_little_endian),
	  TEST(swaps_reverse_the_bytes), TEST(bit_fields_leave_their_neighbours_alone),
	  TEST(multi_byte_fields_follow_the_member_digits),
	  TEST(variable_arguments_survive_promotion), TEST(repeat_operand_is_a_packed_constant),
	  TEST(queues_keep_order_and_allow_removal_in_a_loop),
	  TEST(buffer_macros_ask_for_the_right_splice))
