/* SPDX-License-Identifier: MIT */
/* Starting and stopping the driver's memory and misc tables, which last for one mode. */
#include "devg/tables.h"

#include "base/util.h"

#include <graphics/disputil.h>
#include <string.h>

int dvg_tables_apertures(devg_device *device, disp_aperture_t apertures[DISP_MAX_APERTURES])
{
	memset(apertures, 0, DISP_MAX_APERTURES * sizeof(*apertures));
	if (!device->mem.query_apertures)
		return 0;
	const int count = DVG_CALL(device, mem.query_apertures, apertures);

	return DVG_MIN(count, DISP_MAX_APERTURES);
}

/* The framework never draws through the driver, so a driver that cannot be attached still works. */
static devg_status attach_client(devg_device *device)
{
	struct dvg_client *const client = devg_host_alloc(sizeof(*client));

	if (!client)
		return DEVG_ERR_NO_MEMORY;
	device->client = client;
	client->adapter.size = sizeof(client->adapter);
	client->adapter.callback = device->adapter.callback;
	client->adapter.callback_handle = device->adapter.callback_handle;
	client->adapter.bus_type = device->adapter.bus_type;
	client->adapter.bus.pci.pci_vendor_id = device->adapter.bus.pci.pci_vendor_id;
	client->adapter.bus.pci.pci_device_id = device->adapter.bus.pci.pci_device_id;
	client->adapter.shmem = device->adapter.shmem;
	const int count = dvg_tables_apertures(device, client->apertures);
	bool mapped = true;

	for (int i = 0; i < DISP_MAX_APERTURES; i++) {
		disp_aperture_t *const aperture = &client->apertures[i];

		aperture->vaddr = NULL;
		if (i < count && aperture->size) {
			aperture->vaddr =
				disp_mmap_device_memory(aperture->base, aperture->size,
							DISP_PROT_READ | DISP_PROT_WRITE, 0);
			mapped = mapped && aperture->vaddr;
		}
	}
	if (mapped) {
		DVG_BEGIN(device, "misc.attach_external");
		const int result =
			device->misc.attach_external(&client->adapter, client->apertures);

		client->attached = dvg_call_end(result, device) >= 0;
	}
	return DEVG_OK;
}

static void detach_client(devg_device *device)
{
	struct dvg_client *const client = device->client;

	if (client->attached && device->misc.detach_external) {
		DVG_BEGIN(device, "misc.detach_external");
		dvg_call_end(device->misc.detach_external(&client->adapter), device);
	}
	for (int i = 0; i < DISP_MAX_APERTURES; i++)
		if (client->apertures[i].vaddr)
			disp_munmap_device_memory(client->apertures[i].vaddr,
						  client->apertures[i].size);
	devg_host_free(client);
	device->client = NULL;
}

devg_status dvg_tables_start(devg_device *device)
{
	disp_surface_t none = { .size = sizeof(none) };

	if (!device->memory_started) {
		char *const options = dvg_driver_options(device);

		/* Real drivers end this entry without a result, so it cannot be trusted. */
		if (device->mem.init)
			(void)DVG_CALL(device, mem.init, options);
		device->memory_started = true;
		if (device->mem.reset && DVG_CALL(device, mem.reset, &none) < 0) {
			const devg_status status = dvg_driver_failed(device, "the memory's reset");

			dvg_tables_stop(device);
			return status;
		}
	}
	if (!device->misc_started) {
		char *const options = dvg_driver_options(device);

		if (device->misc.init && DVG_CALL(device, misc.init, options) < 0)
			return dvg_driver_failed(device, "the misc table's init");
		device->misc_started = true;
	}
	return device->misc.attach_external && !device->client ? attach_client(device) : DEVG_OK;
}

void dvg_tables_stop(devg_device *device)
{
	if (device->client)
		detach_client(device);
	if (device->misc_started && device->misc.fini)
		DVG_DO(device, misc.fini);
	if (device->memory_started && device->mem.fini)
		DVG_DO(device, mem.fini);
	device->misc_started = device->memory_started = false;
}
