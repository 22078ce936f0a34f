/* SPDX-License-Identifier: MIT */
/*
 * A device that is nothing but memory, for drivers of chips that QEMU lacks. Every address keeps
 * what is written to it, in one sparse file, and rules make chosen registers answer like hardware.
 */
#include "base/util.h"
#include "host/memory/polling.h"
#include "host/memory/rules.h"
#include "host/posix/arena.h"
#include "host/posix/buses.h"
#include "host/posix/files.h"
#include "host/posix/interrupts.h"
#include "host/posix/pci.h"
#include "host/posix/range.h"
#include "host/posix/trap.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>

#define MAX_FILE_BYTES (4u << 20)
/* A mapping of up to this size is taken for registers, and a larger one for pixels. */
#define MAX_WATCHED_BYTES (64u << 10)
#define MAX_TRACED_BYTES (256u << 10)
#define READ_WRITE (PROT_READ | PROT_WRITE)

struct memory_bus {
	struct dvg_bus bus;
	struct memory_rules file;
	int fd;
	uint8_t *ram;
	struct dvg_arena *dma;
	struct dvg_interrupts *interrupts; /* NULL if the file names none */
	pthread_mutex_t mutex;		   /* makes each register access one step */
};

static struct memory_bus *memory_of(struct dvg_bus *bus)
{
	return (struct memory_bus *)bus;
}

/* ---- Registers ---- */

static uint32_t peek(const struct memory_bus *memory, uint64_t key)
{
	const unsigned bytes = memory_register_bytes(key);
	uint8_t data[4];

	return pread(memory->fd, data, bytes, (off_t)key) > 0 ? dvg_load_le(data, bytes) : 0;
}

static void poke(struct memory_bus *memory, uint64_t key, uint32_t value)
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
		poke(memory, rule->key, peek(memory, rule->key) & ~rule->mask);
		return 0;
	case MEMORY_FOLLOW:
		return peek(memory, rule->source) & rule->value ? UINT32_MAX : 0;
	case MEMORY_FOLLOW_NOT:
		return peek(memory, rule->source) & rule->value ? 0 : UINT32_MAX;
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
	uint32_t value = peek(memory, key);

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
	poke(memory, key, (peek(memory, key) & kept & ~cleared) | (value & ~kept));
}

/* Such a register changes by itself, so a short wait for it needs no answer. */
static bool is_raised(const struct memory_bus *memory, uint64_t key)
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
		return dvg_polling_note_read(&memory->bus, key, value, is_raised(memory, key)) &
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

static uint32_t memory_read(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			    unsigned bytes)
{
	return transfer(memory_of(bus), space, address, bytes, NULL);
}

static void memory_write(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			 unsigned bytes, uint32_t value)
{
	transfer(memory_of(bus), space, address, bytes, &value);
}

static void memory_settle(struct dvg_bus *bus)
{
	(void)bus;
	dvg_polling_end();
}

/* ---- Mappings ---- */

/* The first page in [start, end) that has a register with behaviour, or `end`. */
static uint64_t next_ruled_page(const struct memory_rules *file, uint64_t start, uint64_t end)
{
	for (size_t i = dvg_memory_rules_find(file, start);
	     i < file->count && file->rules[i].key < end; i++)
		if (file->rules[i].kind != MEMORY_VALUE)
			return file->rules[i].key - file->rules[i].key % dvg_page_bytes();
	return end;
}

static bool is_watched(const struct memory_bus *memory, uint64_t address, size_t bytes)
{
	const struct memory_rules *const file = &memory->file;
	const bool has_frame = file->has_frame && !file->frame_address.is_register &&
			       dvg_range_holds(address, bytes, file->frame_address.value, 1);

	return DVG_TRAP_DECODES &&
	       bytes <= (memory->bus.trace ? MAX_TRACED_BYTES : MAX_WATCHED_BYTES) && !has_frame &&
	       !dvg_arena_find(memory->dma, address, bytes);
}

/* Every page starts as a trap, and those without behaviour then become plain memory. */
static void *memory_map(struct dvg_bus *bus, uint64_t address, size_t bytes, bool *direct)
{
	const struct memory_bus *const memory = memory_of(bus);
	const size_t page_bytes = dvg_page_bytes();

	if (!dvg_range_holds(0, MEMORY_SPACE_BYTES, address, bytes)) {
		devg_error_set(DEVG_ERR_INVALID, "the memory device's addresses have 48 bits");
		return NULL;
	}
	uint8_t *const pointer = dvg_trap_map(bus, address, bytes);
	const uint64_t first = address - address % page_bytes;
	const uint64_t end = DVG_ROUND_UP(address + bytes, page_bytes);

	*direct = false;
	if (!pointer || is_watched(memory, address, bytes))
		return pointer;
	for (uint64_t start = first, stop; start < end; start = stop + page_bytes) {
		stop = next_ruled_page(&memory->file, start, end);
		if (stop > start && mmap(pointer - (address - first) + (start - first),
					 (size_t)(stop - start), READ_WRITE, MAP_SHARED | MAP_FIXED,
					 memory->fd, (off_t)start) == MAP_FAILED) {
			devg_error_set(DEVG_ERR_NO_MEMORY, "cannot map %zu bytes: %s", bytes,
				       strerror(errno));
			dvg_trap_unmap(bus, pointer);
			return NULL;
		}
		*direct = start == first && stop == end;
	}
	return pointer;
}

static void memory_unmap(struct dvg_bus *bus, void *pointer, size_t bytes)
{
	(void)bytes;
	dvg_trap_unmap(bus, pointer);
}

static void *memory_dma_alloc(struct dvg_bus *bus, size_t bytes, uint64_t *address)
{
	return dvg_arena_alloc_in(memory_of(bus)->dma, memory_of(bus)->ram, bytes, address);
}

static void memory_dma_free(struct dvg_bus *bus, void *pointer, size_t bytes)
{
	(void)bytes;
	dvg_arena_free(memory_of(bus)->dma, pointer);
}

/* ---- The interrupt ---- */

static void set_interrupt_bits(struct dvg_bus *bus)
{
	struct memory_bus *const memory = memory_of(bus);
	const struct memory_rules *const file = &memory->file;

	if (!file->irq_bits)
		return;
	pthread_mutex_lock(&memory->mutex);
	poke(memory, file->irq_key, peek(memory, file->irq_key) | file->irq_bits);
	pthread_mutex_unlock(&memory->mutex);
}

static bool is_own_irq(struct dvg_bus *bus, int irq)
{
	return irq >= 0 && irq == bus->irq;
}

static devg_status memory_irq_attach(struct dvg_bus *bus, int irq, void (*handler)(void *),
				     void *area)
{
	if (!is_own_irq(bus, irq))
		return devg_error_set(DEVG_ERR_UNSUPPORTED,
				      "the memory device's file has no line 'interrupt %d HZ'",
				      irq);
	return dvg_interrupts_attach(memory_of(bus)->interrupts, irq, handler, area);
}

static void memory_irq_detach(struct dvg_bus *bus, int irq)
{
	if (is_own_irq(bus, irq))
		dvg_interrupts_detach(memory_of(bus)->interrupts, irq);
}

/* ---- The picture ---- */

static uint64_t evaluate(const struct memory_bus *memory, struct memory_operand operand)
{
	return operand.is_register ? peek(memory, operand.value) : operand.value;
}

static uint32_t widen(uint32_t field, unsigned bits)
{
	field &= (1u << bits) - 1;
	return field << (8 - bits) | field >> (2 * bits - 8);
}

static uint32_t to_rgb(devg_format format, uint32_t pixel)
{
	const unsigned green_bits = format == DEVG_FORMAT_RGB565 ? 6 : 5;

	if (devg_format_bits(format) > 16)
		return pixel;
	return widen(pixel >> (5 + green_bits), 5) << 16 | widen(pixel >> 5, green_bits) << 8 |
	       widen(pixel, 5);
}

static devg_status memory_capture(struct dvg_bus *bus, uint32_t *pixels, uint32_t width,
				  uint32_t height)
{
	const struct memory_bus *const memory = memory_of(bus);
	const struct memory_rules *const file = &memory->file;
	const unsigned pixel_bytes = devg_format_bits(file->frame_format) / 8;
	const size_t row_bytes = (size_t)width * pixel_bytes;
	const uint64_t address = evaluate(memory, file->frame_address);
	const uint64_t stride = evaluate(memory, file->frame_stride);

	if (!file->has_frame)
		return devg_error_set(
			DEVG_ERR_UNSUPPORTED,
			"a capture of the memory device needs a 'framebuffer' line in "
			"its file");
	for (uint32_t y = 0; y < height; y++, pixels += width) {
		const uint64_t row = address + y * (stride ? stride : row_bytes);

		if (pread(memory->fd, pixels, row_bytes, (off_t)row) != (ssize_t)row_bytes)
			return devg_error_set(DEVG_ERR_IO, "cannot read the frame buffer at 0x%llx",
					      (unsigned long long)row);
		/* From the right, as the pixels grow in place. */
		for (size_t x = width; x-- > 0;) {
			const uint32_t pixel =
				dvg_load_le((uint8_t *)pixels + x * pixel_bytes, pixel_bytes);

			pixels[x] = 0xff000000u | to_rgb(file->frame_format, pixel);
		}
	}
	return DEVG_OK;
}

/* ---- Opening and closing ---- */

static void memory_close(struct dvg_bus *bus)
{
	struct memory_bus *const memory = memory_of(bus);

	dvg_interrupts_stop(memory->interrupts);
	dvg_trap_unmap_all(bus);
	dvg_arena_destroy(memory->dma);
	if (memory->ram)
		munmap(memory->ram, (size_t)memory->file.ram_bytes);
	if (memory->fd >= 0)
		close(memory->fd);
	dvg_memory_rules_release(&memory->file);
	pthread_mutex_destroy(&memory->mutex);
	devg_host_free(memory);
}

static const struct dvg_bus_ops memory_ops = {
	.close = memory_close,
	.read = memory_read,
	.write = memory_write,
	.settle = memory_settle,
	.map = memory_map,
	.unmap = memory_unmap,
	.dma_alloc = memory_dma_alloc,
	.dma_free = memory_dma_free,
	.irq_attach = memory_irq_attach,
	.irq_detach = memory_irq_detach,
	.capture = memory_capture,
};

static devg_status read_rules(const char *path, struct memory_rules *file)
{
	uint8_t *text;
	size_t bytes;

	if (!path)
		return dvg_memory_rules_parse("", (char[]){ "" }, 0, file);
	if (!*path)
		return devg_error_set(DEVG_ERR_INVALID, "'memory:' needs a file after the colon");
	devg_status status = dvg_file_read(path, MAX_FILE_BYTES, &text, &bytes);

	if (status)
		return status;
	status = dvg_memory_rules_parse(path, (char *)text, bytes, file);
	devg_host_free(text);
	return status;
}

static void become_pci_function(struct memory_bus *memory)
{
	const struct memory_rules *const file = &memory->file;

	memory->bus.identity = (struct dvg_identity){ NULL, file->pci_vendor, file->pci_device,
						      DVG_PCI_CLASS_OTHER_DISPLAY };
	memory_write(&memory->bus, DVG_SPACE_CONFIG, DVG_PCI_IDS, 4,
		     (uint32_t)file->pci_device << 16 | file->pci_vendor);
	memory_write(&memory->bus, DVG_SPACE_CONFIG, DVG_PCI_CLASS, 2, DVG_PCI_CLASS_OTHER_DISPLAY);
	for (unsigned i = 0; i < DVG_PCI_BARS; i++) {
		memory->bus.bars[i] = file->bars[i];
		memory_write(&memory->bus, DVG_SPACE_CONFIG, DVG_PCI_BAR0 + 4 * i, 4,
			     (uint32_t)file->bars[i].base | file->bars[i].is_port);
	}
}

static devg_status power_on(struct memory_bus *memory)
{
	const struct memory_rules *const file = &memory->file;

	if (memory->fd >= 0 && ftruncate(memory->fd, (off_t)MEMORY_KEY_LIMIT) == 0)
		memory->ram = dvg_map_low((size_t)file->ram_bytes, READ_WRITE, MAP_SHARED,
					  memory->fd, file->ram_base);
	if (!memory->ram)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "cannot make the memory device: %s",
				      strerror(errno));
	memory->dma = dvg_arena_create(file->ram_base, file->ram_bytes);
	if (!memory->dma)
		return DEVG_ERR_NO_MEMORY;
	memory->bus.irq = file->irq;
	memory->bus.identity.platform = file->platform[0] ? file->platform : "memory";
	if (file->is_pci)
		become_pci_function(memory);
	for (size_t i = 0; i < file->count; i++)
		if (file->rules[i].kind == MEMORY_VALUE)
			poke(memory, file->rules[i].key, file->rules[i].value);
	if (file->irq < 0)
		return DEVG_OK;
	const struct dvg_interrupt_source source = { &memory->bus, 1000000000 / file->irq_hz,
						     set_interrupt_bits, is_own_irq };

	return dvg_interrupts_start(&source, &memory->interrupts);
}

devg_status dvg_memory_open(const char *argument, uint32_t flags, struct dvg_bus **bus)
{
	struct memory_bus *const memory = devg_host_alloc(sizeof(*memory));

	(void)flags;
	if (!memory)
		return DEVG_ERR_NO_MEMORY;
	memory->bus.ops = &memory_ops;
	memory->fd = -1;
	pthread_mutex_init(&memory->mutex, NULL);
	devg_status status = read_rules(argument, &memory->file);

	if (!status) {
		memory->fd = memfd_create("devg-memory", MFD_CLOEXEC);
		status = power_on(memory);
	}
	if (status)
		memory_close(&memory->bus);
	else
		*bus = &memory->bus;
	return status;
}
