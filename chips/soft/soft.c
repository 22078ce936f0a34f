/* SPDX-License-Identifier: MIT */
/* The soft module's life cycle, its monitors' buses, and everything that it exports. */
#include "soft.h"

const devg_match_t devg_match_table[] = { { .platform = "soft" }, { 0 } };

int soft_misuse(disp_adapter_t *adapter, const char *what)
{
	disp_log(adapter, DEVG_LOG_WARNING, "the soft chip was given %s", what);
	return -1;
}

struct soft_display *soft_display_of(disp_adapter_t *adapter, int dispno)
{
	struct soft_chip *const chip = soft_chip_of(adapter);

	if ((unsigned)dispno < chip->config.displays)
		return &chip->displays[dispno];
	soft_misuse(adapter, "a display number that it does not have");
	return NULL;
}

void soft_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	info->description = (char *)"Displays in memory, with simulated monitors";
	info->ddk_version_major = DDK_VERSION_MAJOR;
	info->ddk_version_minor = DDK_VERSION_MINOR;
	info->ddk_rev = DDK_REVISION;
	info->driver_rev = 1;
}

static void soft_fini(disp_adapter_t *adapter)
{
	struct soft_chip *const chip = soft_chip_of(adapter);

	if (chip) {
		soft_memory_release(adapter);
		for (size_t i = 0; i < SOFT_MAX_DISPLAYS; i++)
			devg_host_free(chip->displays[i].cursor.pixels);
	}
	devg_host_free(chip);
	adapter->ms_ctx = NULL;
	adapter->vsync_counter = NULL;
	disp_unregister_adapter(adapter);
}

static void power_up(disp_adapter_t *adapter, struct soft_display *display)
{
	size_t edid_bytes = 0;
	const uint8_t *const edid = disp_monitor_edid(adapter, &edid_bytes);

	soft_monitor_init(&display->monitor, edid, edid_bytes);
	for (size_t i = 0; i < SOFT_COLORS; i++)
		display->gamma[0][i] = display->gamma[1][i] = display->gamma[2][i] = (uint8_t)i;
}

static int bring_up(disp_adapter_t *adapter, const char *options)
{
	struct soft_chip *const chip = devg_host_alloc(sizeof(*chip));

	if (!chip)
		return -1;
	adapter->ms_ctx = chip;
	for (size_t i = 0; i < SOFT_MAX_DISPLAYS; i++)
		power_up(adapter, &chip->displays[i]);
	if (soft_configure(adapter, options) < 0)
		return -1;

	const size_t cursor_bytes = sizeof(uint32_t) * chip->config.cursor * chip->config.cursor;

	for (size_t i = 0; i < chip->config.displays; i++) {
		struct soft_display *const display = &chip->displays[i];

		soft_layers_reset(chip, display);
		display->cursor.pixels = cursor_bytes ? devg_host_alloc(cursor_bytes) : NULL;
		if (cursor_bytes && !display->cursor.pixels)
			return -1;
	}
	adapter->caps |=
		DISP_CAP_MULTI_MONITOR_SAFE | DISP_CAP_NO_IO_PRIVITY | DISP_CAP_DYNAMIC_MODESWITCH;
	adapter->adapter_ram = (int)(chip->config.memory_kib * 1024);
	adapter->vsync_counter = chip->retraces;
	return (int)chip->config.displays;
}

static int soft_init(disp_adapter_t *adapter, char *optstring)
{
	if (disp_register_adapter(adapter) < 0)
		return -1;

	const int displays = bring_up(adapter, optstring);

	if (displays < 0)
		soft_fini(adapter);
	return displays;
}

static devg_status soft_i2c_transfer(disp_adapter_t *adapter, int busno,
				     const struct devg_i2c_message *messages, size_t count)
{
	struct soft_chip *const chip = soft_chip_of(adapter);

	if ((unsigned)busno >= chip->config.displays)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "there is no I2C bus %d", busno);

	const disp_i2c_lines_t lines = soft_monitor_lines(&chip->displays[busno].monitor);

	return disp_i2c_bitbang(&lines, messages, count);
}

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, soft_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, soft_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, soft_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, snapshot, soft_snapshot, tabsize);
	soft_modes_add_funcs(funcs, tabsize);
	soft_layers_add_funcs(funcs, tabsize);
	soft_cursor_add_funcs(funcs, tabsize);
	disp_i2c_add_funcs(funcs, tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	soft_memory_add_funcs(funcs, tabsize);
	return 0;
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	const struct soft_config *const config = &soft_chip_of(adapter)->config;

	DISP_ADD_FUNC(devg_extfuncs_t, funcs, i2c_transfer, soft_i2c_transfer, tabsize);
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, check_mode, soft_check_mode, tabsize);
	if (config->cursor && config->argb_cursor)
		DISP_ADD_FUNC(devg_extfuncs_t, funcs, set_argb_cursor, soft_set_argb_cursor,
			      tabsize);
	return 0;
}
