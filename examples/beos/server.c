/* SPDX-License-Identifier: MIT */
/* Shows a desktop until Enter, on the device that DEVG_DEVICE names, or else on soft. */
#include "desktop.h"

#include <stdio.h>

int main(void)
{
	graphics_card_spec spec = { 0 };
	refresh_rate_info rates;
	uint32 spaces;
	const bool failed = control_graphics_card(B_OPEN_GRAPHICS_CARD, &spec) != B_OK ||
			    control_graphics_card(B_GET_SCREEN_SPACES, &spaces) != B_OK ||
			    desktop_show() != B_OK ||
			    control_graphics_card(B_GET_REFRESH_RATES, &rates) != B_OK;

	if (failed) {
		fprintf(stderr, "%s\n", devg_error_message());
	} else {
		printf("spaces 0x%06lx; %.2f Hz, of %.2f to %.2f\n", (unsigned long)spaces,
		       (double)rates.current, (double)rates.min, (double)rates.max);
		getchar();
	}
	control_graphics_card(B_CLOSE_GRAPHICS_CARD, NULL);
	return failed;
}
