/* SPDX-License-Identifier: MIT */
/* The adapter's share of a module option string. */
#ifndef UDI_ADAPTER_OPTIONS_H
#define UDI_ADAPTER_OPTIONS_H

#include <devg/udi.h>

struct dvg_udi_options {
	uint32_t flags;	    /* DEVG_UDI_* */
	bool plain;	    /* extensions=off */
	const char *driver; /* the end of the text that was parsed, or NULL */
	char *others; /* for a devg module behind the provider, or NULL; the caller frees it */
};

/* `text` may be NULL. */
devg_status dvg_udi_options_parse(const char *text, struct dvg_udi_options *options);

#endif
