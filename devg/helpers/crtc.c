/* SPDX-License-Identifier: MIT */
/* Table entries that are the same in every simple driver. */
#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>

#define RETRACE_TIMEOUT_NS UINT64_C(100000000) /* longer than a frame at any rate in use */
#define MAX_FLICKERS 4
#define POLL_GAP_US 5

int disp_list_modes(size_t count, disp_mode_t *list, int index, int size)
{
	int stored = 0;

	if (index < 0 || size < 1)
		return -1;
	for (size_t mode = (size_t)index; mode < count && stored < size - 1; mode++)
		list[stored++] = (disp_mode_t)mode;
	list[stored] = DISP_MODE_LISTEND;
	return 0;
}

void disp_describe_generic_mode(disp_mode_info_t *info, disp_mode_t mode, unsigned pixel_format)
{
	*info = (disp_mode_info_t){ .size = sizeof(*info),
				    .mode = mode,
				    .pixel_format = pixel_format,
				    .flags = DISP_MODE_GENERIC,
				    .u.generic = { .h_granularity = 1, .v_granularity = 1 },
				    .num_colors =
					    pixel_format == DISP_SURFACE_FORMAT_PAL8 ? 256 : 0 };
}

void disp_describe_module(disp_module_info_t *info, const char *description, uint8_t revision)
{
	*info = (disp_module_info_t){ .ddk_version_major = DDK_VERSION_MAJOR,
				      .ddk_version_minor = DDK_VERSION_MINOR,
				      .ddk_rev = DDK_REVISION,
				      .driver_rev = revision,
				      .description = (char *)description };
}

/*
 * Gives how many reads it took for the status to be as wanted, or 0 on timeout. A sync pulse can be
 * as short as 30 microseconds, which any sleep would miss. The reads hold the device lock, because
 * reading a VGA's status upsets another entry that is writing the attribute controller.
 */
static unsigned spin_until(disp_adapter_t *adapter, bool (*in_retrace)(disp_adapter_t *),
			   bool wanted, uint64_t deadline_ns)
{
	for (unsigned reads = 1; devg_host_time_ns() < deadline_ns; reads++) {
		if (in_retrace(adapter) == wanted)
			return reads;
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_UNLOCK, NULL);
		disp_usecspin(POLL_GAP_US);
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_LOCK, NULL);
	}
	return 0;
}

/*
 * Emulators flip the bit on every read, to please software that spins on it. A real display may
 * happen to enter its retrace between two reads, but not several times running.
 */
static bool retrace_began(disp_adapter_t *adapter, bool (*in_retrace)(disp_adapter_t *))
{
	const uint64_t deadline_ns = devg_host_time_ns() + RETRACE_TIMEOUT_NS;

	for (int flickers = 0; flickers < MAX_FLICKERS; flickers++) {
		if (!spin_until(adapter, in_retrace, false, deadline_ns))
			return false;
		const unsigned reads = spin_until(adapter, in_retrace, true, deadline_ns);

		if (reads != 1)
			return reads != 0;
	}
	return false;
}

int disp_poll_retrace(disp_adapter_t *adapter, int dispno, bool (*in_retrace)(disp_adapter_t *))
{
	const unsigned before = adapter->vsync_counter[dispno];

	if (!retrace_began(adapter, in_retrace))
		return -1;
	/* Another thread that was waiting too may have counted this one. */
	if (adapter->vsync_counter[dispno] == before)
		adapter->vsync_counter[dispno]++;
	return 0;
}
