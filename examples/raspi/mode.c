/* SPDX-License-Identifier: MIT */
/* The modeswitcher. The options file gives the one size, and a mode's number is its depth. */
#include "raspi.h"

#include <string.h>

#define MODE_COUNT (int)(sizeof(modes) / sizeof(modes[0]))

static const struct mode {
	disp_mode_t bits;
	unsigned format;
} modes[] = {
	{ 16, DISP_SURFACE_FORMAT_RGB565 },
	{ 24, DISP_SURFACE_FORMAT_RGB888 },
	{ 32, DISP_SURFACE_FORMAT_ARGB8888 },
};

int devg_shmem_size = sizeof(raspi_context_t);

static const struct mode *find_mode(int dispno, disp_mode_t number)
{
	for (int i = 0; i < MODE_COUNT && dispno == 0; i++)
		if (modes[i].bits == number)
			return &modes[i];
	return NULL;
}

int raspi_init(disp_adapter_t *adapter, char *optstring)
{
	raspi_context_t *const raspi = adapter->shmem;

	if (!raspi || disp_register_adapter(adapter) == -1)
		return -1;
	memset(raspi, 0, sizeof(*raspi));
	adapter->ms_ctx = raspi;
	adapter->vsync_counter = &raspi->vsync_counter;
	if (raspi_read_options(raspi, optstring) == 0 && raspi_mailbox_open(raspi) == 0)
		return 1;
	disp_unregister_adapter(adapter);
	return -1;
}

void raspi_fini(disp_adapter_t *adapter)
{
	raspi_mailbox_close(adapter->ms_ctx);
	disp_unregister_adapter(adapter);
}

void raspi_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	info->description = "Raspberry Pi firmware frame buffer";
	info->ddk_version_major = DDK_VERSION_MAJOR;
	info->ddk_version_minor = DDK_VERSION_MINOR;
	info->ddk_rev = DDK_REVISION;
	info->driver_rev = 0;
}

int raspi_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index, int size)
{
	int count = 0;

	if (dispno != 0 || index < 0 || size < 1)
		return -1;
	while (index < MODE_COUNT && count < size - 1)
		list[count++] = modes[index++].bits;
	list[count] = DISP_MODE_LISTEND;
	return 0;
}

int raspi_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		       disp_mode_info_t *info)
{
	const raspi_context_t *const raspi = adapter->ms_ctx;
	const struct mode *const found = find_mode(dispno, mode);

	if (!found)
		return -1;
	memset(info, 0, sizeof(*info));
	info->size = sizeof(*info);
	info->mode = mode;
	info->xres = (int)raspi->xres;
	info->yres = (int)raspi->yres;
	info->pixel_format = found->format;
	info->u.fixed.refresh[0] = 60;
	return 0;
}

int raspi_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		   disp_crtc_settings_t *settings, disp_surface_t *surf, unsigned flags)
{
	const struct mode *const found = find_mode(dispno, mode);

	return found ? raspi_set_framebuffer(adapter->ms_ctx, found->bits, found->format) : -1;
}

int raspi_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset, int wait_vsync)
{
	raspi_context_t *const raspi = adapter->ms_ctx;

	if (dispno != 0 || !raspi->stride || offset % raspi->stride ||
	    offset / raspi->stride + raspi->yres > raspi->vidsize / raspi->stride ||
	    raspi_set_first_line(raspi, offset / raspi->stride))
		return -1;
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}
