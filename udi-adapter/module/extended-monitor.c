/* SPDX-License-Identifier: MIT */
/* I2C and EDID, through commands. */
#include "udi-adapter/module/extended.h"

#define EDID_BLOCK_BYTES 128

static int ddc_bus(disp_adapter_t *adapter, int dispno)
{
	return extended_display_of(adapter, dispno)->has_bus ? dispno : -1;
}

static void pack(udi_gfx_devg_i2c_t *request, const struct devg_i2c_message *messages, size_t count)
{
	uint8_t *tail = (uint8_t *)(request + 1);

	request->count = (uint32_t)count;
	for (size_t i = 0; i < count; tail += messages[i++].length) {
		request->messages[i].address = messages[i].address;
		request->messages[i].flags = messages[i].flags;
		request->messages[i].length = messages[i].length;
		if (messages[i].length && !(messages[i].flags & DEVG_I2C_READ))
			memcpy(tail, messages[i].data, messages[i].length);
	}
}

static void unpack(const uint8_t *tail, const struct devg_i2c_message *messages, size_t count)
{
	for (size_t i = 0; i < count; tail += messages[i++].length)
		if (messages[i].length && messages[i].flags & DEVG_I2C_READ)
			memcpy(messages[i].data, tail, messages[i].length);
}

static devg_status i2c_transfer(disp_adapter_t *adapter, int busno,
				const struct devg_i2c_message *messages, size_t count)
{
	size_t bytes = sizeof(udi_gfx_devg_i2c_t), reply_bytes;
	uint8_t *reply;

	if (count > UDI_GFX_DEVG_MAX_MESSAGES)
		return devg_error_set(DEVG_ERR_UNSUPPORTED,
				      "an I2C transfer through UDI has at most %d messages",
				      UDI_GFX_DEVG_MAX_MESSAGES);
	for (size_t i = 0; i < count; i++)
		bytes += messages[i].length;
	udi_gfx_devg_i2c_t *const request = devg_host_alloc(bytes);

	if (!request)
		return DEVG_ERR_NO_MEMORY;
	pack(request, messages, count);
	const devg_status status =
		dvg_udi_long_command(adapter, busno, UDI_GFX_DEVG_I2C, &request->header, bytes,
				     bytes, &reply, &reply_bytes);

	if (!status)
		unpack(reply + sizeof(*request), messages, count);
	devg_host_free(reply);
	devg_host_free(request);
	return status;
}

/* The command gives all blocks at once, so it is sent for the first. */
static devg_status read_edid(disp_adapter_t *adapter, int dispno, unsigned block,
			     uint8_t data[EDID_BLOCK_BYTES])
{
	struct extended_display *const display = extended_display_of(adapter, dispno);
	udi_gfx_devg_header_t request;
	const size_t start = sizeof(request) + (size_t)block * EDID_BLOCK_BYTES;

	if (block == 0) {
		devg_host_free(display->edid);
		const devg_status status =
			dvg_udi_long_command(adapter, dispno, UDI_GFX_DEVG_READ_EDID, &request,
					     sizeof(request), sizeof(request) + DEVG_MAX_EDID_BYTES,
					     &display->edid, &display->edid_bytes);

		if (status)
			return status;
	}
	if (start + EDID_BLOCK_BYTES > display->edid_bytes)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the monitor gave no EDID block %u",
				      block);
	memcpy(data, display->edid + start, EDID_BLOCK_BYTES);
	return DEVG_OK;
}

void dvg_udi_add_monitor_entries(const struct extended_state *state, devg_extfuncs_t *funcs)
{
	if (state->has_bus) {
		funcs->ddc_bus = ddc_bus;
		funcs->i2c_transfer = i2c_transfer;
	}
	if (state->has_edid)
		funcs->read_edid = read_edid;
}
