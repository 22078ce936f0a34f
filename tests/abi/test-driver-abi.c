/* SPDX-License-Identifier: MIT */
/* The layout and constants of the devg driver headers, against those of QNX 6.5's driver kit. */
#include <string.h>

/* vmem.h comes first because draw.h, which it reaches through display.h, needs its types. */
#include <graphics/vmem.h>
#include <graphics/display.h>
#include <graphics/disputil.h>
#include <graphics/extra/devctl.h>
#include <graphics/vbios.h>

#include "tests/support/harness.h"

#define SLOT_BYTES sizeof(void (*)(void))
#define ASSERT_SLOT(t, m, n) CU_ASSERT_EQUAL(offsetof(t, m), (n)*SLOT_BYTES)
#define ASSERT_AT(t, m, n) CU_ASSERT_EQUAL(offsetof(t, m), n)
#define ASSERT_BEFORE(t, a, b) CU_ASSERT(offsetof(t, a) < offsetof(t, b))

static void mode_table_keeps_its_slots(void)
{
	ASSERT_SLOT(disp_modefuncs_t, init, 0);
	ASSERT_SLOT(disp_modefuncs_t, fini, 1);
	ASSERT_SLOT(disp_modefuncs_t, module_info, 2);
	ASSERT_SLOT(disp_modefuncs_t, get_modeinfo, 3);
	ASSERT_SLOT(disp_modefuncs_t, get_modelist, 4);
	ASSERT_SLOT(disp_modefuncs_t, set_mode, 5);
	ASSERT_SLOT(disp_modefuncs_t, reserved, 6);
	ASSERT_SLOT(disp_modefuncs_t, wait_vsync, 7);
	ASSERT_SLOT(disp_modefuncs_t, set_backlight_intensity, 8);
	ASSERT_SLOT(disp_modefuncs_t, restore_vga, 9);
	ASSERT_SLOT(disp_modefuncs_t, set_dpms_mode, 10);
	ASSERT_SLOT(disp_modefuncs_t, set_display_offset, 11);
	ASSERT_SLOT(disp_modefuncs_t, set_palette, 12);
	ASSERT_SLOT(disp_modefuncs_t, set_scroll_position, 13);
	ASSERT_SLOT(disp_modefuncs_t, layer_query, 14);
	ASSERT_SLOT(disp_modefuncs_t, layer_enable, 15);
	ASSERT_SLOT(disp_modefuncs_t, layer_disable, 16);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_surface, 17);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_source_viewport, 18);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_dest_viewport, 19);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_blending, 20);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_chromakey, 21);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_brightness, 22);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_saturation, 23);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_contrast, 24);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_flags, 25);
	ASSERT_SLOT(disp_modefuncs_t, layer_update_begin, 26);
	ASSERT_SLOT(disp_modefuncs_t, layer_update_end, 27);
	ASSERT_SLOT(disp_modefuncs_t, layer_reset, 28);
	ASSERT_SLOT(disp_modefuncs_t, set_power_mode, 29);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_order, 30);
	ASSERT_SLOT(disp_modefuncs_t, set_hw_cursor, 31);
	ASSERT_SLOT(disp_modefuncs_t, enable_hw_cursor, 32);
	ASSERT_SLOT(disp_modefuncs_t, disable_hw_cursor, 33);
	ASSERT_SLOT(disp_modefuncs_t, set_hw_cursor_pos, 34);
	ASSERT_SLOT(disp_modefuncs_t, i2c_read, 35);
	ASSERT_SLOT(disp_modefuncs_t, i2c_write, 36);
	ASSERT_SLOT(disp_modefuncs_t, i2c_writeread, 37);
	ASSERT_SLOT(disp_modefuncs_t, layer_enable_outputs, 38);
	ASSERT_SLOT(disp_modefuncs_t, set_cursor_index, 39);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_alpha_map, 40);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_hue, 41);
	ASSERT_SLOT(disp_modefuncs_t, snapshot, 42);
	ASSERT_SLOT(disp_modefuncs_t, set_external_chroma, 43);
	ASSERT_SLOT(disp_modefuncs_t, devctl, 44);
	ASSERT_SLOT(disp_modefuncs_t, set_color_lut16, 45);
	ASSERT_SLOT(disp_modefuncs_t, layer_flushrect, 46);
	ASSERT_SLOT(disp_modefuncs_t, layer_set_palette, 47);
	ASSERT_SLOT(disp_modefuncs_t, reserved1, 48);
	CU_ASSERT_EQUAL(sizeof(disp_modefuncs_t), 49 * SLOT_BYTES);
}

static void memory_table_keeps_its_slots(void)
{
	ASSERT_SLOT(disp_memfuncs_t, init, 0);
	ASSERT_SLOT(disp_memfuncs_t, fini, 1);
	ASSERT_SLOT(disp_memfuncs_t, module_info, 2);
	ASSERT_SLOT(disp_memfuncs_t, reset, 3);
	ASSERT_SLOT(disp_memfuncs_t, alloc_surface, 4);
	ASSERT_SLOT(disp_memfuncs_t, free_surface, 5);
	ASSERT_SLOT(disp_memfuncs_t, mem_avail, 6);
	ASSERT_SLOT(disp_memfuncs_t, alloc_layer_surface, 7);
	ASSERT_SLOT(disp_memfuncs_t, set_power_mode, 8);
	ASSERT_SLOT(disp_memfuncs_t, query_apertures, 9);
	ASSERT_SLOT(disp_memfuncs_t, query_surface, 10);
	ASSERT_SLOT(disp_memfuncs_t, get_alloc_info, 11);
	ASSERT_SLOT(disp_memfuncs_t, get_alloc_layer_info, 12);
	ASSERT_SLOT(disp_memfuncs_t, submit_alloced_info, 13);
	ASSERT_SLOT(disp_memfuncs_t, submit_freed_shmem, 14);
	ASSERT_SLOT(disp_memfuncs_t, reserved, 15);
	CU_ASSERT_EQUAL(sizeof(disp_memfuncs_t), 18 * SLOT_BYTES);
}

static void misc_table_keeps_its_slots(void)
{
	ASSERT_SLOT(disp_draw_miscfuncs_t, init, 0);
	ASSERT_SLOT(disp_draw_miscfuncs_t, fini, 1);
	ASSERT_SLOT(disp_draw_miscfuncs_t, module_info, 2);
	ASSERT_SLOT(disp_draw_miscfuncs_t, set_palette, 3);
	ASSERT_SLOT(disp_draw_miscfuncs_t, set_hw_cursor, 4);
	ASSERT_SLOT(disp_draw_miscfuncs_t, enable_hw_cursor, 5);
	ASSERT_SLOT(disp_draw_miscfuncs_t, disable_hw_cursor, 6);
	ASSERT_SLOT(disp_draw_miscfuncs_t, set_hw_cursor_pos, 7);
	ASSERT_SLOT(disp_draw_miscfuncs_t, flushrect, 8);
	ASSERT_SLOT(disp_draw_miscfuncs_t, service_msg, 9);
	ASSERT_SLOT(disp_draw_miscfuncs_t, get_2d_caps, 10);
	ASSERT_SLOT(disp_draw_miscfuncs_t, get_corefuncs_sw, 11);
	ASSERT_SLOT(disp_draw_miscfuncs_t, get_contextfuncs_sw, 12);
	ASSERT_SLOT(disp_draw_miscfuncs_t, set_power_mode, 13);
	ASSERT_SLOT(disp_draw_miscfuncs_t, end_of_draw, 14);
	ASSERT_SLOT(disp_draw_miscfuncs_t, attach_external, 15);
	ASSERT_SLOT(disp_draw_miscfuncs_t, detach_external, 16);
	ASSERT_SLOT(disp_draw_miscfuncs_t, recover, 17);
	ASSERT_SLOT(disp_draw_miscfuncs_t, wait_idle, 18);
	ASSERT_SLOT(disp_draw_miscfuncs_t, devctl, 19);
	ASSERT_SLOT(disp_draw_miscfuncs_t, terminate_notify, 20);
	ASSERT_SLOT(disp_draw_miscfuncs_t, set_memory_zone, 21);
	ASSERT_SLOT(disp_draw_miscfuncs_t, reserved, 22);
	CU_ASSERT_EQUAL(sizeof(disp_draw_miscfuncs_t), 28 * SLOT_BYTES);
}

static void core_table_keeps_its_slots(void)
{
	ASSERT_SLOT(disp_draw_corefuncs_t, wait_idle, 0);
	ASSERT_SLOT(disp_draw_corefuncs_t, hw_idle, 1);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_span, 2);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_span_list, 3);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_solid_rect, 4);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_line_pat8x1, 5);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_line_trans8x1, 6);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_rect_pat8x8, 7);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_rect_trans8x8, 8);
	ASSERT_SLOT(disp_draw_corefuncs_t, blit1, 9);
	ASSERT_SLOT(disp_draw_corefuncs_t, blit2, 10);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_bitmap, 11);
	ASSERT_SLOT(disp_draw_corefuncs_t, update_draw_surface, 12);
	ASSERT_SLOT(disp_draw_corefuncs_t, update_pattern, 13);
	ASSERT_SLOT(disp_draw_corefuncs_t, scaled_blit, 14);
	ASSERT_SLOT(disp_draw_corefuncs_t, draw_line, 15);
	ASSERT_SLOT(disp_draw_corefuncs_t, fill_poly, 16);
	ASSERT_SLOT(disp_draw_corefuncs_t, get_bresenham_params, 17);
	ASSERT_SLOT(disp_draw_corefuncs_t, update_transform, 18);
	ASSERT_SLOT(disp_draw_corefuncs_t, update_clipping, 19);
	ASSERT_SLOT(disp_draw_corefuncs_t, blend_pixels, 20);
	ASSERT_SLOT(disp_draw_corefuncs_t, get_nlfuncs, 21);
	ASSERT_SLOT(disp_draw_corefuncs_t, reserved, 22);
	CU_ASSERT_EQUAL(sizeof(disp_draw_corefuncs_t), 30 * SLOT_BYTES);
}

static void context_table_keeps_its_slots(void)
{
	ASSERT_SLOT(disp_draw_contextfuncs_t, draw_span, 0);
	ASSERT_SLOT(disp_draw_contextfuncs_t, draw_span_list, 1);
	ASSERT_SLOT(disp_draw_contextfuncs_t, draw_rect, 2);
	ASSERT_SLOT(disp_draw_contextfuncs_t, blit, 3);
	ASSERT_SLOT(disp_draw_contextfuncs_t, update_general, 4);
	ASSERT_SLOT(disp_draw_contextfuncs_t, update_color, 5);
	ASSERT_SLOT(disp_draw_contextfuncs_t, update_rop3, 6);
	ASSERT_SLOT(disp_draw_contextfuncs_t, update_chroma, 7);
	ASSERT_SLOT(disp_draw_contextfuncs_t, update_alpha, 8);
	ASSERT_SLOT(disp_draw_contextfuncs_t, scaled_blit, 9);
	ASSERT_SLOT(disp_draw_contextfuncs_t, update_planemask, 10);
	ASSERT_SLOT(disp_draw_contextfuncs_t, draw_line, 11);
	ASSERT_SLOT(disp_draw_contextfuncs_t, fill_poly, 12);
	ASSERT_SLOT(disp_draw_contextfuncs_t, draw_polyline, 13);
	ASSERT_SLOT(disp_draw_contextfuncs_t, update_line, 14);
	ASSERT_SLOT(disp_draw_contextfuncs_t, blend_pixels, 15);
	ASSERT_SLOT(disp_draw_contextfuncs_t, reserved, 16);
	CU_ASSERT_EQUAL(sizeof(disp_draw_contextfuncs_t), 24 * SLOT_BYTES);
}

static void capture_table_keeps_its_slots(void)
{
	ASSERT_SLOT(disp_vcapfuncs_t, init, 0);
	ASSERT_SLOT(disp_vcapfuncs_t, fini, 1);
	ASSERT_SLOT(disp_vcapfuncs_t, module_info, 2);
	ASSERT_SLOT(disp_vcapfuncs_t, set_props, 3);
	ASSERT_SLOT(disp_vcapfuncs_t, set_adjustments, 4);
	ASSERT_SLOT(disp_vcapfuncs_t, bind_layer, 5);
	ASSERT_SLOT(disp_vcapfuncs_t, set_enabled, 6);
	ASSERT_SLOT(disp_vcapfuncs_t, wait_vsync, 7);
	ASSERT_SLOT(disp_vcapfuncs_t, set_power_mode, 8);
	ASSERT_SLOT(disp_vcapfuncs_t, reserved, 9);
	CU_ASSERT_EQUAL(sizeof(disp_vcapfuncs_t), 17 * SLOT_BYTES);
}

static void generic_ids_overlay_pci_ids(void)
{
	ASSERT_AT(disp_adapter_t, bus.generic.vendor_id,
		  offsetof(disp_adapter_t, bus.pci.pci_vendor_id));
	ASSERT_AT(disp_adapter_t, bus.generic.device_id,
		  offsetof(disp_adapter_t, bus.pci.pci_device_id));
	ASSERT_AT(disp_adapter_t, bus.generic.index, offsetof(disp_adapter_t, bus.pci.pci_index));
}

static void structures_keep_their_member_order(void)
{
	ASSERT_BEFORE(disp_adapter_t, gd_ctx, ms_ctx);
	ASSERT_BEFORE(disp_adapter_t, callback_handle, vsync_counter);
	ASSERT_BEFORE(disp_surface_t, vidptr, paddr);
	ASSERT_BEFORE(disp_surface_t, stride, width);
	ASSERT_BEFORE(disp_layer_query_t, src_max_height, src_max_width);
	ASSERT_BEFORE(disp_layer_query_t, dst_max_width, dst_min_height);
	ASSERT_AT(disp_crtc_settings_t, h_total, 20);
	ASSERT_AT(disp_crtc_settings_t, h_sync_start, 40);
	ASSERT_AT(disp_crtc_settings_t, v_sync_start, 68);
	CU_ASSERT_EQUAL(sizeof(disp_crtc_settings_t), 104);
	CU_ASSERT_EQUAL(sizeof(disp_vga_state_t), 256);
	ASSERT_AT(vbios_regs_t, eax, 7 * sizeof(long));
	ASSERT_AT(vbios_regs_t, gs, 16 * sizeof(long));
}

static void display_info_reply_is_packed(void)
{
	ASSERT_AT(devctl_display_mode_reply_t, layer, 24);
	ASSERT_AT(devctl_display_mode_reply_t, layer.addr, 56);
	ASSERT_AT(devctl_display_mode_t, reply, 4);
	CU_ASSERT_EQUAL(sizeof(devctl_display_mode_t), 108);
}

static void formats_give_their_depth_and_kind(void)
{
	CU_ASSERT_EQUAL(DISP_BITS_PER_PIXEL(DISP_SURFACE_FORMAT_RGB888), 24);
	CU_ASSERT_EQUAL(DISP_BYTES_PER_PIXEL(DISP_SURFACE_FORMAT_ARGB8888), 4);
	CU_ASSERT_EQUAL(DISP_BYTES_PER_PIXEL(DISP_SURFACE_FORMAT_PAL4), 1);
	CU_ASSERT_EQUAL(DISP_BYTES_PER_PIXEL(DISP_SURFACE_FORMAT_PACKEDYUV_IYU1), 2);
	CU_ASSERT_EQUAL(DISP_BYTES_PER_PIXEL(DISP_SURFACE_FORMAT_YPLANE), 0);
	CU_ASSERT_TRUE(DISP_SURFACE_ISPAL(DISP_SURFACE_FORMAT_PAL8));
	CU_ASSERT_FALSE(DISP_SURFACE_ISPAL(DISP_SURFACE_FORMAT_BYTES));
	CU_ASSERT_TRUE(DISP_SURFACE_ISYUV(DISP_SURFACE_FORMAT_PACKEDYUV_YUY2));
	CU_ASSERT_FALSE(DISP_SURFACE_ISYUV(DISP_SURFACE_FORMAT_RGB565));
	CU_ASSERT_TRUE(DISP_SURFACE_IS_INTERLACED(DISP_SURFACE_FORMAT_PACKEDYUV_YUY2_INTERLACED));
}

static void true_colour_is_argb(void)
{
	CU_ASSERT_EQUAL(DISP_MK_TRUECOLOR(0xfe, 0x12, 0x34, 0x56), 0xfe123456);
	CU_ASSERT_EQUAL(DISP_TRUE_ALPHA(0xfe123456), 0xfe);
	CU_ASSERT_EQUAL(DISP_TRUE_RED(0xfe123456), 0x12);
	CU_ASSERT_EQUAL(DISP_TRUE_GREEN(0xfe123456), 0x34);
	CU_ASSERT_EQUAL(DISP_TRUE_BLUE(0xfe123456), 0x56);
}

static void alpha_mode_splits_into_four_fields(void)
{
	unsigned mode = DISP_ALPHA_M1_GLOBAL | DISP_ALPHA_M2_MAP | DISP_ALPHA_MERGE |
			DISP_BLEND_SRC_A1M2 | DISP_BLEND_DST_1mM1;

	CU_ASSERT_EQUAL(DISP_ALPHA_M1_ORIGIN(mode), 0x00040000);
	CU_ASSERT_EQUAL(DISP_ALPHA_M2_ORIGIN(mode), 0x08000000);
	CU_ASSERT_EQUAL(DISP_BLEND_SRC_GET(mode), 0x0a00);
	CU_ASSERT_EQUAL(DISP_BLEND_DST_GET(mode), 0x02);
}

static void end_markers_are_all_ones(void)
{
	CU_ASSERT_EQUAL(DISP_MODE_LISTEND, 0xffff);
	CU_ASSERT_EQUAL(DISP_PADDR_INVALID, UINT64_MAX);
}

static void mapping_flags_share_no_bits(void)
{
	static const unsigned flags[] = {
		/* NOLINTNEXTLINE(misc-redundant-expression): PROT and MAP values overlap */
		PROT_READ | PROT_WRITE | PROT_EXEC | MAP_SHARED | MAP_PRIVATE | MAP_FIXED,
		DISP_PROT_NOCACHE,
		DISP_MAP_PHYS,
		DISP_MAP_BELOW16M,
		DISP_MAP_LAZY,
		DISP_MAP_WRITECOMBINE,
		DISP_MAP_WRITETHROUGH,
		DISP_MAP_WRITEBACK,
		DISP_MAP_WRITEALLOC,
		DISP_MAP_WRITENOALLOC,
	};
	unsigned seen = 0;

	for (size_t i = 0; i < sizeof(flags) / sizeof(flags[0]); i++) {
		CU_ASSERT_EQUAL(seen & flags[i], 0);
		seen |= flags[i];
	}
}

static void stub_fini(disp_adapter_t *adapter)
{
	(void)adapter;
}

static void add_func_stores_only_entries_that_fit(void)
{
	const int two_slots = 2 * SLOT_BYTES;
	disp_modefuncs_t funcs;

	memset(&funcs, 0, sizeof(funcs));
	DISP_ADD_FUNC(disp_modefuncs_t, &funcs, fini, stub_fini, two_slots - 1);
	CU_ASSERT(!funcs.fini);
	DISP_ADD_FUNC(disp_modefuncs_t, &funcs, fini, stub_fini, two_slots);
	CU_ASSERT(funcs.fini == stub_fini);
}

TEST_MAIN(TEST(mode_table_keeps_its_slots), TEST(memory_table_keeps_its_slots),
	  TEST(misc_table_keeps_its_slots), TEST(core_table_keeps_its_slots),
	  TEST(context_table_keeps_its_slots), TEST(capture_table_keeps_its_slots),
	  TEST(generic_ids_overlay_pci_ids), TEST(structures_keep_their_member_order),
	  TEST(display_info_reply_is_packed), TEST(formats_give_their_depth_and_kind),
	  TEST(true_colour_is_argb), TEST(alpha_mode_splits_into_four_fields),
	  TEST(end_markers_are_all_ones), TEST(mapping_flags_share_no_bits),
	  TEST(add_func_stores_only_entries_that_fit))
