/* SPDX-License-Identifier: MIT */
/* Sending the commands of <udi_gfx_devg.h>. */
#include "udi-adapter/module/extended.h"

#define MESSAGE_BYTES 256

union reply {
	udi_gfx_devg_header_t header;
	uint8_t bytes[sizeof(udi_gfx_devg_header_t) + MESSAGE_BYTES];
};

uint32_t dvg_udi_connector_value(disp_adapter_t *adapter, int dispno, uint32_t property)
{
	uint32_t value;

	dvg_udi_tolerate(devg_udi_get(dvg_udi_module_of(adapter)->udi, DEVG_UDI_CONNECTOR,
				      (uint32_t)dispno, property, &value));
	return value;
}

/* `capacity` is at least that of a union reply. *stored is how much of the reply fitted. */
static devg_status send(disp_adapter_t *adapter, int dispno, uint32_t command,
			udi_gfx_devg_header_t *request, size_t bytes, udi_gfx_devg_header_t *reply,
			size_t capacity, size_t *stored)
{
	*request = (udi_gfx_devg_header_t){ UDI_GFX_DEVG_MAGIC, command, (uint32_t)dispno,
					    DEVG_ERR_UNSUPPORTED };
	const devg_status status =
		devg_udi_command(dvg_udi_module_of(adapter)->udi, DEVG_UDI_CONNECTOR, request,
				 bytes, reply, capacity, stored);

	if (status)
		return status;
	*stored = DVG_MIN(*stored, capacity);
	if (*stored < sizeof(*reply) || reply->result > 0)
		return devg_error_set(DEVG_ERR_DRIVER, "the UDI provider garbled command %u",
				      (unsigned)command);
	if (!reply->result)
		return DEVG_OK;
	return devg_error_set(reply->result, "%.*s", (int)(*stored - sizeof(*reply)),
			      (const char *)(reply + 1));
}

devg_status dvg_udi_command(disp_adapter_t *adapter, int dispno, uint32_t command,
			    udi_gfx_devg_header_t *request, size_t bytes)
{
	union reply reply;
	size_t stored;
	const devg_status status = send(adapter, dispno, command, request, bytes, &reply.header,
					sizeof(reply), &stored);

	if (!status)
		memcpy(request, &reply, DVG_MIN(stored, bytes));
	return status;
}

devg_status dvg_udi_long_command(disp_adapter_t *adapter, int dispno, uint32_t command,
				 udi_gfx_devg_header_t *request, size_t bytes, size_t capacity,
				 uint8_t **reply, size_t *reply_bytes)
{
	capacity = DVG_MAX(capacity, sizeof(union reply));
	udi_gfx_devg_header_t *const memory = devg_host_alloc(capacity);
	const devg_status status = memory ? send(adapter, dispno, command, request, bytes, memory,
						 capacity, reply_bytes) :
					    DEVG_ERR_NO_MEMORY;

	*reply = status ? NULL : (uint8_t *)memory;
	if (status) {
		*reply_bytes = 0;
		devg_host_free(memory);
	}
	return status;
}

devg_status dvg_udi_write_palette(disp_adapter_t *adapter, uint32_t buffer, int first,
				  const uint32_t *words, int count)
{
	uint8_t *const bytes = extended_state_of(adapter)->work.palette;
	const struct devg_rect area = { first, 0, count, 1 };

	for (int i = 0; i < count; i++)
		UDI_ATTR32_SET(bytes + 4 * i, words[i])
	return devg_udi_buffer_write(dvg_udi_module_of(adapter)->udi, buffer, &area, bytes,
				     4 * (size_t)count, 0);
}
