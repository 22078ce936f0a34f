/* SPDX-License-Identifier: MIT */
/* Reaching a display's monitor by whichever entries the driver has. */
#include "devg/display.h"
#include "i2c/edid.h"

#include <graphics/extra/devctl.h>
#include <string.h>

#define BLOCK_BYTES 128
#define USUAL_EDID_BYTES 1024

/* A negative number if the display has no bus. */
static int find_bus(const devg_display *display)
{
	devg_device *const device = display->device;
	const disp_modefuncs_t *const mode = &device->mode;

	if (!device->context.ext.i2c_transfer && !mode->i2c_writeread &&
	    !(mode->i2c_read && mode->i2c_write))
		return -1;
	return device->context.ext.ddc_bus ? DVG_CALL(device, context.ext.ddc_bus, display->index) :
					     display->index;
}

bool dvg_monitor_has_bus(const devg_display *display)
{
	return find_bus(display) >= 0;
}

static int transfer_one(devg_device *device, int bus, const struct devg_i2c_message *message)
{
	if (message->flags & DEVG_I2C_READ)
		return DVG_CALL(device, mode.i2c_read, bus, message->address, message->data,
				message->length);
	return DVG_CALL(device, mode.i2c_write, bus, message->address, message->data,
			message->length);
}

/* The table's entries carry one message, or a write and then a read at one address. */
static devg_status transfer_by_table(devg_device *device, int bus,
				     const struct devg_i2c_message *messages, size_t count)
{
	const struct devg_i2c_message *const first = messages, *const last = messages + count - 1;
	const bool reads = last->flags & DEVG_I2C_READ;
	const bool is_pair = count == 2 && !(first->flags & DEVG_I2C_READ) && reads &&
			     first->address == last->address;
	int result;

	if (is_pair && device->mode.i2c_writeread)
		result = DVG_CALL(device, mode.i2c_writeread, bus, first->address, first->data,
				  first->length, last->data, last->length);
	else if (is_pair) /* a monitor keeps its offset across a stop */
		result =
			transfer_one(device, bus, first) < 0 ? -1 : transfer_one(device, bus, last);
	else if (count == 1 && (reads ? device->mode.i2c_read : device->mode.i2c_write))
		result = transfer_one(device, bus, first);
	else
		return devg_error_set(DEVG_ERR_UNSUPPORTED,
				      "module %s has no I2C entry for a transfer of this shape",
				      device->module.name);
	if (result >= 0)
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_NO_ACK, "no answer at I2C address 0x%02x", first->address);
}

static devg_status leave(devg_device *device, struct dvg_context *outer, devg_status status)
{
	dvg_driver_leave(device, outer);
	const devg_status bus_status = dvg_driver_check(device);

	return bus_status ? bus_status : status;
}

static devg_status transfer(void *source, const struct devg_i2c_message *messages, size_t count)
{
	devg_display *const display = source;
	devg_device *const device = display->device;
	struct dvg_context *const outer = dvg_driver_enter(device);
	const int bus = find_bus(display);
	devg_status status;

	if (bus < 0)
		status = devg_error_set(DEVG_ERR_UNSUPPORTED,
					"module %s has no I2C bus for display %d",
					device->module.name, display->index);
	else if (device->context.ext.i2c_transfer)
		status = DVG_CALL(device, context.ext.i2c_transfer, bus, messages, count);
	else
		status = transfer_by_table(device, bus, messages, count);
	return leave(device, outer, status);
}

static devg_status read_by_entry(void *source, unsigned block, uint8_t data[BLOCK_BYTES])
{
	const devg_display *const display = source;
	devg_device *const device = display->device;
	struct dvg_context *const outer = dvg_driver_enter(device);

	return leave(device, outer,
		     DVG_CALL(device, context.ext.read_edid, display->index, block, data));
}

static devg_status read_by_devctl(void *source, unsigned block, uint8_t data[BLOCK_BYTES])
{
	const devg_display *const display = source;
	devg_device *const device = display->device;
	devctl_ddc_t request = { DEVCTL_DDC_MODE_DISPLAY, (uint8_t)display->index };
	const int wanted = (int)(block + 1) * BLOCK_BYTES;
	/* A driver may fill two blocks whatever room it is told of. */
	uint8_t *const reply = devg_host_alloc((size_t)wanted + USUAL_EDID_BYTES);
	int length = wanted;

	if (!reply)
		return DEVG_ERR_NO_MEMORY;
	struct dvg_context *const outer = dvg_driver_enter(device);
	const int result =
		DVG_CALL(device, mode.devctl, display->index, (disp_mode_devctl_t)DEVCTL_DDC,
			 &request, sizeof(request), reply, &length);
	const devg_status status =
		result == 0 && length >= wanted ?
			DEVG_OK :
			devg_error_set(result ? DEVG_ERR_UNSUPPORTED : DEVG_ERR_NOT_FOUND,
				       "module %s gave no EDID block %u through devctl",
				       device->module.name, block);

	memcpy(data, reply + wanted - BLOCK_BYTES, BLOCK_BYTES);
	devg_host_free(reply);
	return leave(device, outer, status);
}

static devg_status read_edid(devg_display *display, uint8_t *edid, size_t capacity, size_t *bytes)
{
	devg_device *const device = display->device;
	dvg_edid_block_fn *const read_block = device->context.ext.read_edid ? read_by_entry :
					      device->mode.devctl	    ? read_by_devctl :
									      NULL;
	struct dvg_context *const outer = dvg_driver_enter(device);
	const bool has_bus = dvg_monitor_has_bus(display);

	dvg_driver_leave(device, outer);
	if (has_bus) {
		const devg_status status =
			devg_ddc_read_edid(transfer, display, edid, capacity, bytes);

		if (!status || !read_block)
			return status;
	}
	if (read_block)
		return dvg_edid_read_blocks(read_block, display, edid, capacity, bytes);
	return devg_error_set(DEVG_ERR_UNSUPPORTED, "module %s has no way to read a monitor's EDID",
			      device->module.name);
}

/* Replaces the remembered EDID. The largest buffer is taken only for a monitor that needs it. */
static devg_status refresh(devg_display *display)
{
	struct dvg_monitor *const monitor = &display->monitor;
	devg_status status;

	for (size_t capacity = USUAL_EDID_BYTES;; capacity = DEVG_MAX_EDID_BYTES) {
		devg_host_free(monitor->edid);
		monitor->edid = devg_host_alloc(capacity);
		status = monitor->edid ?
				 read_edid(display, monitor->edid, capacity, &monitor->edid_bytes) :
				 DEVG_ERR_NO_MEMORY;
		if (status || monitor->edid_bytes < capacity || capacity == DEVG_MAX_EDID_BYTES)
			break;
	}
	monitor->asked = status != DEVG_ERR_NO_MEMORY;
	if (status) {
		devg_host_free(monitor->edid);
		monitor->edid = NULL;
		monitor->edid_bytes = 0;
	}
	return status;
}

devg_status dvg_monitor_ask(devg_display *display)
{
	if (!display->monitor.asked && refresh(display) == DEVG_ERR_NO_MEMORY)
		return DEVG_ERR_NO_MEMORY;
	return dvg_driver_check(display->device);
}

devg_status devg_display_read_edid(devg_display *display, uint8_t *edid, size_t capacity,
				   size_t *bytes)
{
	if (!display || !edid || !bytes)
		return dvg_null(display ? "the place for the EDID" : "the display");
	*bytes = 0;
	if (capacity < BLOCK_BYTES)
		return devg_error_set(DEVG_ERR_INVALID,
				      "an EDID needs room for at least 128 bytes");
	devg_host_lock(display->monitor.lock);
	const devg_status status = refresh(display);

	if (!status) {
		*bytes = DVG_MIN(display->monitor.edid_bytes, capacity - capacity % BLOCK_BYTES);
		memcpy(edid, display->monitor.edid, *bytes);
	}
	devg_host_unlock(display->monitor.lock);
	return status;
}

devg_status devg_display_i2c_transfer(devg_display *display,
				      const struct devg_i2c_message *messages, size_t count)
{
	if (!display)
		return dvg_null("the display");
	devg_status status = dvg_i2c_check_transfer(messages, count);

	if (status)
		return status;
	devg_host_lock(display->monitor.lock);
	status = transfer(display, messages, count);
	devg_host_unlock(display->monitor.lock);
	return status;
}
