/* SPDX-License-Identifier: MIT */
/* Register access through a handle. */
#include "devg/device.h"
#include "devg/helpers/helpers.h"

/* Between host order and little-endian, either way. */
static uint32_t little_endian(uint32_t value, unsigned bytes)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
	return __builtin_bswap32(value) >> (32 - 8 * bytes);
#else
	(void)bytes;
	return value;
#endif
}

static uint32_t load(uintptr_t pointer, unsigned bytes)
{
	if (bytes == 4)
		return *(volatile uint32_t *)pointer;
	return bytes == 2 ? *(volatile uint16_t *)pointer : *(volatile uint8_t *)pointer;
}

static void store(uintptr_t pointer, unsigned bytes, uint32_t value)
{
	if (bytes == 4)
		*(volatile uint32_t *)pointer = value;
	else if (bytes == 2)
		*(volatile uint16_t *)pointer = (uint16_t)value;
	else
		*(volatile uint8_t *)pointer = (uint8_t)value;
}

/* False if the handle leads nowhere. A stray one fails the device instead of the process. */
static bool resolve(uintptr_t handle, unsigned bytes, struct dvg_place *place)
{
	if (handle >= DVG_PORT_LIMIT && dvg_mapping_locate(handle, bytes, place))
		return true;
	struct dvg_context *const context = dvg_context_of(NULL);

	if (!context)
		return false;
	if (handle >= DVG_PORT_LIMIT) {
		dvg_bus_fail(context->bus, DEVG_ERR_DRIVER,
			     "the module accessed a register at %p, outside its mappings",
			     (void *)handle);
		return false;
	}
	*place = (struct dvg_place){ .bus = context->bus, .address = handle };
	return true;
}

static enum dvg_space space_of(uintptr_t handle)
{
	return handle < DVG_PORT_LIMIT ? DVG_SPACE_PORT : DVG_SPACE_MEMORY;
}

static bool is_traced(const struct dvg_place *place)
{
	return DVG_TRACES && !place->is_ram;
}

static uint32_t read_register(uintptr_t handle, unsigned bytes)
{
	uint32_t value = UINT32_MAX >> (32 - 8 * bytes);
	struct dvg_place place;

	if (!resolve(handle, bytes, &place))
		return value;
	if (place.direct)
		value = little_endian(load(handle, bytes), bytes);
	else if (place.bus->ops->read)
		value = place.bus->ops->read(place.bus, space_of(handle), place.address, bytes);
	if (is_traced(&place))
		dvg_bus_trace(place.bus, false, space_of(handle), place.address, bytes, value);
	return value;
}

static void write_register(uintptr_t handle, unsigned bytes, uint32_t value)
{
	struct dvg_place place;

	if (!resolve(handle, bytes, &place))
		return;
	if (is_traced(&place))
		dvg_bus_trace(place.bus, true, space_of(handle), place.address, bytes, value);
	if (place.direct)
		store(handle, bytes, little_endian(value, bytes));
	else if (place.bus->ops->write)
		place.bus->ops->write(place.bus, space_of(handle), place.address, bytes, value);
}

uint8_t disp_in8(uintptr_t handle)
{
	return (uint8_t)read_register(handle, 1);
}

uint16_t disp_in16(uintptr_t handle)
{
	return (uint16_t)read_register(handle, 2);
}

uint32_t disp_in32(uintptr_t handle)
{
	return read_register(handle, 4);
}

void disp_out8(uintptr_t handle, uint8_t value)
{
	write_register(handle, 1, value);
}

void disp_out16(uintptr_t handle, uint16_t value)
{
	write_register(handle, 2, value);
}

void disp_out32(uintptr_t handle, uint32_t value)
{
	write_register(handle, 4, value);
}
