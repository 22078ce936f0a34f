/* SPDX-License-Identifier: MIT */
/* The names of a monitor's controls (MCCS features), and its capabilities string. */
#ifndef TOOLS_DDC_FEATURES_H
#define TOOLS_DDC_FEATURES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct ddc_choice {
	uint8_t value;
	const char *name; /* NULL ends a list */
};

enum ddc_kind {
	DDC_LEVEL,  /* from 0 to the maximum that the monitor states */
	DDC_CHOICE, /* the low byte is one of a list */
	DDC_SWITCH, /* a choice after which the monitor may stop answering */
	DDC_RAW	    /* unknown, so any value goes */
};

struct ddc_feature {
	uint8_t code;
	enum ddc_kind kind;
	const char *name; /* NULL for a code that is not known, and at the end of ddc_features */
	const struct ddc_choice *choices; /* may be NULL */
};

extern const struct ddc_feature ddc_features[];

struct ddc_feature ddc_feature_of(uint8_t code);

/* Takes a name, or a code such as 0x10. Names ignore case and hyphens, here and below. */
bool ddc_find_feature(const char *text, struct ddc_feature *feature);
bool ddc_find_choice(const struct ddc_feature *feature, const char *text, uint16_t *value);
const char *ddc_choice_name(const struct ddc_feature *feature, unsigned value); /* or NULL */

struct ddc_capabilities {
	char type[64], model[64], mccs_version[64]; /* empty if not stated */
	bool has_feature[256];
	bool has_choice[256][256];
};

/* Takes what it can from any text. False if there is no vcp list in it. */
bool ddc_parse_capabilities(const char *text, struct ddc_capabilities *capabilities);

#endif
