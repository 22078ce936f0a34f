/* SPDX-License-Identifier: MIT */
/* What a read or a write does under the rules of the device's file. */
#include "base/util.h"
#include "host/memory/memory.h"
#include "host/memory/polling.h"
#include "host/posix/range.h"

#include <errno.h>
#include <string.h>

uint32_t dvg_memory_peek(const struct memory_bus *memory, uint64_t key)
{
	const unsigned bytes = memory_register_bytes(key);
	uint8_t data[4];

	return pread(memory->fd, data, bytes, (off_t)key) > 0 ? dvg_load_le(data, bytes) : 0;
}

void dvg_memory_poke(struct memory_bus *memory, uint64_t key, uint32_t value)
{
	const unsigned bytes = memory_register_bytes(key);
	uint8_t data[4];

	dvg_store_le(data, bytes, value);
	if (pwrite(memory->fd, data, bytes, (off_t)key) < 0)
		dvg_bus_fail(&memory->bus, DEVG_ERR_NO_MEMORY, "the memory device cannot grow: %s",
			     strerror(errno));
}

/* What the bits of a rule's mask read as, where they would otherwise read `value`. */
static uint32_t answer(struct memory_bus *memory, struct memory_rule *rule, uint32_t value)
{
	switch (rule->kind) {
	case MEMORY_FIXED:
		return rule->value;
	case MEMORY_SELF_CLEAR:
		if (rule->reads < rule->count) {
			rule->reads++;
			return value;
		}
		dvg_memory_poke(memory, rule->key,
				dvg_memory_peek(memory, rule->key) & ~rule->mask);
		return 0;
	case MEMORY_FOLLOW:
		return dvg_memory_peek(memory, rule->source) & rule->value ? UINT32_MAX : 0;
	case MEMORY_FOLLOW_NOT:
		return dvg_memory_peek(memory, rule->source) & rule->value ? 0 : UINT32_MAX;
	case MEMORY_SEQUENCE:
	case MEMORY_CYCLE:
		value = rule->values[rule->reads];
		if (++rule->reads == rule->count)
			rule->reads = rule->kind == MEMORY_CYCLE ? 0 : rule->count - 1;
		return value;
	default:
		return value;
	}
}

/* `lanes` has the bits that the access covers. */
static uint32_t read_register(struct memory_bus *memory, uint64_t key, uint32_t lanes)
{
	uint32_t value = dvg_memory_peek(memory, key);

	for (size_t i = dvg_memory_rules_find(&memory->file, key);
	     i < memory->file.count && memory->file.rules[i].key == key; i++) {
		struct memory_rule *const rule = &memory->file.rules[i];

		if (rule->mask & lanes)
			value = (value & ~rule->mask) | (answer(memory, rule, value) & rule->mask);
	}
	return value & lanes;
}

static void write_register(struct memory_bus *memory, uint64_t key, uint32_t lanes, uint32_t value)
{
	uint32_t kept = ~lanes, cleared = 0;

	for (size_t i = dvg_memory_rules_find(&memory->file, key);
	     i < memory->file.count && memory->file.rules[i].key == key; i++) {
		struct memory_rule *const rule = &memory->file.rules[i];

		if (rule->kind == MEMORY_WRITE_1_CLEAR) {
			kept |= rule->mask;
			cleared |= rule->mask & lanes & value;
		} else if (rule->kind == MEMORY_SELF_CLEAR && rule->mask & lanes & value) {
			rule->reads = 0;
		}
	}
	dvg_memory_poke(memory, key,
			(dvg_memory_peek(memory, key) & kept & ~cleared) | (value & ~kept));
}

/* Such a register changes by itself, so a short wait for it needs no answer. */
static bool is_set_by_interrupt(const struct memory_bus *memory, uint64_t key)
{
	for (size_t i = dvg_memory_rules_find(&memory->file, key);
	     i < memory->file.count && memory->file.rules[i].key == key; i++)
		if (memory->file.rules[i].kind == MEMORY_RAISE)
			return true;
	return false;
}

/* The log may be written to, so the mutex is not held while polling is looked for. */
static uint32_t access_register(struct memory_bus *memory, uint64_t key, uint32_t lanes,
				const uint32_t *written)
{
	uint32_t value = lanes;

	pthread_mutex_lock(&memory->mutex);
	if (written && !memory->bus.status)
		write_register(memory, key, lanes, *written);
	else if (!memory->bus.status)
		value = read_register(memory, key, lanes);
	pthread_mutex_unlock(&memory->mutex);
	if (!written)
		return dvg_polling_note_read(&memory->bus, key, value,
					     is_set_by_interrupt(memory, key)) &
		       lanes;
	dvg_polling_note_write(key, *written & lanes);
	return 0;
}

/* Splits an access among the registers that it covers. */
static uint32_t transfer(struct memory_bus *memory, enum dvg_space space, uint64_t address,
			 unsigned bytes, const uint32_t *written)
{
	static const uint64_t first_keys[] = { 0, MEMORY_PORT_KEYS, MEMORY_CONFIG_KEYS,
					       MEMORY_KEY_LIMIT };
	const unsigned width = memory_register_bytes(first_keys[space]);
	uint32_t result = 0;

	if (!dvg_range_holds(0, first_keys[space + 1] - first_keys[space], address, bytes))
		return dvg_all_ones(bytes);
	for (unsigned done = 0, count; done < bytes; done += count) {
		const unsigned skip = (unsigned)((address + done) % width);
		const uint64_t key = first_keys[space] + address + done - skip;
		const uint32_t part = written ? *written >> 8 * done << 8 * skip : 0;

		count = DVG_MIN(width - skip, bytes - done);
		const uint32_t lanes = dvg_all_ones(count) << 8 * skip;

		result |= access_register(memory, key, lanes, written ? &part : NULL) >>
			  8 * skip << 8 * done;
	}
	return result;
}

uint32_t dvg_memory_read(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			 unsigned bytes)
{
	return transfer(memory_of(bus), space, address, bytes, NULL);
}

void dvg_memory_write(struct dvg_bus *bus, enum dvg_space space, uint64_t address, unsigned bytes,
		      uint32_t value)
{
	transfer(memory_of(bus), space, address, bytes, &value);
}
