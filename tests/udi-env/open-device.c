/* SPDX-License-Identifier: MIT */
/* open-device DEVICE MODULE: a program that knows nothing of libdevg-udi. */
#include <devg/devg.h>
#include <stdio.h>

int main(int argc, char **argv)
{
	struct devg_open_params params = { .size = sizeof(params) };
	devg_device *device;

	if (argc != 3)
		return 2;
	params.device = argv[1];
	params.module = argv[2];
	if (devg_device_open(&params, &device)) {
		fprintf(stderr, "%s\n", devg_error_message());
		return 1;
	}
	devg_device_close(device);
	return 0;
}
