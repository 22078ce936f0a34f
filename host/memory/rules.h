/* SPDX-License-Identifier: MIT */
/* The file that describes a plain-memory device. docs/devices.md gives its format. */
#ifndef HOST_MEMORY_RULES_H
#define HOST_MEMORY_RULES_H

#include "host/host.h"

/* A register's key is its address, with ports and configuration space placed above all memory. */
#define MEMORY_SPACE_BYTES (UINT64_C(1) << 48)
#define MEMORY_PORT_KEYS MEMORY_SPACE_BYTES
#define MEMORY_PORT_COUNT 0x10000
#define MEMORY_CONFIG_KEYS (MEMORY_PORT_KEYS + MEMORY_PORT_COUNT)
#define MEMORY_CONFIG_BYTES 0x1000
#define MEMORY_KEY_LIMIT (MEMORY_CONFIG_KEYS + MEMORY_CONFIG_BYTES)

enum memory_rule_kind {
	MEMORY_VALUE,
	MEMORY_FIXED,
	MEMORY_SELF_CLEAR,
	MEMORY_WRITE_1_CLEAR,
	MEMORY_FOLLOW,
	MEMORY_FOLLOW_NOT,
	MEMORY_SEQUENCE,
	MEMORY_CYCLE,
	MEMORY_RAISE /* the bits that an interrupt sets */
};

struct memory_rule {
	enum memory_rule_kind kind;
	uint32_t mask;
	uint64_t key;
	uint64_t source; /* the register that is followed */
	uint32_t value;	 /* or the mask of `source` */
	uint32_t count;	 /* of `values`, or of the reads before bits clear */
	const uint32_t *values;
	uint32_t reads; /* state: how far into `count` */
	unsigned line;
};

/* A number, or the key of the register that holds it. */
struct memory_operand {
	uint64_t value;
	bool is_register;
};

struct memory_rules {
	struct memory_rule *rules; /* by key, and then by line */
	size_t count;
	uint32_t *values; /* of all sequences */

	char platform[64];
	bool is_pci;
	uint16_t pci_vendor, pci_device;
	struct dvg_bar bars[DVG_PCI_BARS];
	uint64_t ram_base, ram_bytes;
	int irq; /* -1 for none */
	uint32_t irq_hz;
	uint64_t irq_key; /* the register in which it sets `irq_bits` */
	uint32_t irq_bits;

	bool has_frame;
	devg_format frame_format;
	struct memory_operand frame_address, frame_stride; /* a stride of 0 has no padding */
};

/*
 * Changes `text`, which has a zero byte after its end. A failure begins with `name` and the line.
 * Release the rules in either case.
 */
devg_status dvg_memory_rules_parse(const char *name, char *text, size_t bytes,
				   struct memory_rules *rules);
void dvg_memory_rules_release(struct memory_rules *rules);

/* The index of the first rule whose key is `key` or more; `count` if there is none. */
size_t dvg_memory_rules_find(const struct memory_rules *rules, uint64_t key);

static inline unsigned memory_register_bytes(uint64_t key)
{
	return key >= MEMORY_PORT_KEYS && key < MEMORY_CONFIG_KEYS ? 1 : 4;
}

#endif
