/* SPDX-License-Identifier: MIT */
/* The file of a memory device: the parser alone, and then the device that it describes. */
#include "base/util.h"
#include "host/memory/rules.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define RULES_TRIED 16

static void require_sound(const struct memory_rules *rules)
{
	for (const struct memory_rule *rule = rules->rules; rule < rules->rules + rules->count;
	     rule++) {
		REQUIRE(rule->key < MEMORY_KEY_LIMIT && rule->source < MEMORY_KEY_LIMIT);
		REQUIRE(rule->key % memory_register_bytes(rule->key) == 0);
		REQUIRE((rule->kind != MEMORY_SEQUENCE && rule->kind != MEMORY_CYCLE) ||
			rule->count);
	}
	for (size_t i = 0; i < DVG_PCI_BARS; i++)
		REQUIRE(rules->bars[i].base + rules->bars[i].bytes <= UINT64_C(1) << 32);
	REQUIRE(rules->ram_bytes && rules->ram_base + rules->ram_bytes <= UINT64_C(1) << 32);
	REQUIRE(rules->irq < 0 || rules->irq_hz);
}

static void touch(struct dvg_bus *bus, uint64_t key)
{
	static const uint64_t first_keys[] = { [DVG_SPACE_MEMORY] = 0,
					       [DVG_SPACE_PORT] = MEMORY_PORT_KEYS,
					       [DVG_SPACE_CONFIG] = MEMORY_CONFIG_KEYS };
	const enum dvg_space space = key >= MEMORY_CONFIG_KEYS ? DVG_SPACE_CONFIG :
				     key >= MEMORY_PORT_KEYS   ? DVG_SPACE_PORT :
								 DVG_SPACE_MEMORY;
	const uint64_t address = key - first_keys[space];

	bus->ops->write(bus, space, address, 4, ~bus->ops->read(bus, space, address, 4));
	REQUIRE(bus->ops->read(bus, space, address + 3, 2) <= UINT16_MAX);
}

static void use_device(const uint8_t *data, size_t bytes, const struct memory_rules *rules)
{
	const int file = memfd_create("rules", 0);
	struct dvg_bus *bus;
	uint32_t pixels[3 * 2];
	char name[64];

	REQUIRE(write(file, data, bytes) == (ssize_t)bytes);
	snprintf(name, sizeof(name), "memory:/dev/fd/%d", file);
	const devg_status status = dvg_host_bus_open(name, 0, &bus);

	close(file);
	if (status == DEVG_ERR_NO_MEMORY) /* a 32-bit process has no room for that much RAM */
		return;
	REQUIRE(status == DEVG_OK);
	for (size_t i = 0; i < DVG_MIN(rules->count, RULES_TRIED); i++)
		touch(bus, rules->rules[i].key);
	REQUIRE((bus->ops->capture(bus, pixels, 3, 2) == DEVG_ERR_UNSUPPORTED) ==
		!rules->has_frame);
	bus->ops->close(bus);
}

static bool run(const uint8_t *data, size_t bytes)
{
	char *const text = fuzz_copy_text(data, bytes);
	struct memory_rules rules;
	const devg_status status = dvg_memory_rules_parse("file", text, bytes, &rules);

	if (status) {
		REQUIRE(status == DEVG_ERR_BAD_DATA);
		REQUIRE(strncmp(devg_error_message(), "file:", strlen("file:")) == 0);
		for (const char *c = devg_error_message(); *c; c++)
			REQUIRE(*c >= ' ' && *c <= '~');
	} else {
		require_sound(&rules);
		if (rules.irq < 0) /* which would start a thread */
			use_device(data, bytes, &rules);
	}
	dvg_memory_rules_release(&rules);
	free(text);
	return !status;
}

static void make_seeds(fuzz_seed_fn *add)
{
	static const char *const texts[] = {
		"pci 1234:1111\nbar 0 0xfd000000 16M\nbar 1 io:0xc000 32\nfixed config:8 2 0xff\n"
		"cycle io:0x3da 0, 8\nframebuffer 0xfd000000 rgb565 64 # padded\n",
		"\xef\xbb\xbfplatform board\r\nram 0x1000 4KiB\r\nbase 0x2000 // registers\r\n"
		"value 0 = 5u;\r\nself-clear 4 1 3\r\nframebuffer @8 xrgb8888 @12\r\n",
		"write-1-clear 0 0xf\nfollow 4 1 8 2\nfollow-not 4 2 io:1 2\nsequence 8 1 2 3\n",
		"interrupt 11 60 0x10 1\n",
		NULL,
	};
	static const char utf16[] = "\xff\xfe"
				    "b\0a\0s\0e\0 \0"
				    "4\0\n";

	fuzz_add_texts(add, texts);
	add(utf16, sizeof(utf16));
}

const struct fuzz_target fuzz_memory_file = { "memory-file", run, make_seeds };
