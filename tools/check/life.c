/* SPDX-License-Identifier: MIT */
/* Rules about a module's tables, its start and its end. */
#include "tools/check/rules.h"

#include <dirent.h>
#include <dlfcn.h>
#include <malloc.h>
#include <stdlib.h>

#define SLOT_BYTES sizeof(void (*)(void))
#define TABLE_BYTES 2048 /* more than any table has */
/* What the framework gives any module. tests/check/command.sh holds the two together. */
#define LEAST_SHMEM_BYTES 65536
/* The allocator keeps a few freed blocks of each size, and counts them as in use. */
#define MOST_RESTARTS 12

void rule_init(struct check *check)
{
	const int count = check->subject->init_result;

	if (count == 0)
		check_warn_call(
			check,
			"returned 0, which is taken as one display; return the number of displays");
	if (count > DEVG_MAX_DISPLAYS)
		check_fail_call(check, "returned %d; expected the number of displays, at most %d",
				count, DEVG_MAX_DISPLAYS);
}

/* ---- Tables ---- */

struct getter {
	const char *name;
	size_t table_bytes;
	void *function;
	bool takes_format;
};

static int fill_table(struct check *check, const struct getter *getter, uint8_t *table,
		      size_t tabsize)
{
	int (*const plain)(disp_adapter_t *, void *, int) = getter->function;
	int (*const by_format)(disp_adapter_t *, unsigned, void *, int) = getter->function;
	disp_adapter_t *const adapter = check->subject->adapter;

	memset(table, 0, tabsize);
	memset(table + tabsize, CHECK_CANARY, TABLE_BYTES - tabsize);
	CHECK_BEGIN(check, getter->name, tabsize);
	return (int)check_call_end(check, getter->takes_format ?
						  by_format(adapter, DISP_SURFACE_FORMAT_ARGB8888,
							    table, (int)tabsize) :
						  plain(adapter, table, (int)tabsize));
}

/* A caller that was built with older headers has a shorter table. */
static void try_table_sizes(struct check *check, const struct getter *getter)
{
	_Alignas(max_align_t) uint8_t whole[TABLE_BYTES], part[TABLE_BYTES];

	fill_table(check, getter, whole, getter->table_bytes);
	for (size_t size = getter->table_bytes; size; size -= SLOT_BYTES) {
		const int result = fill_table(check, getter, part, size);

		if (!check_canary_lives(part + size, TABLE_BYTES - size)) {
			check_fail_call(
				check,
				"wrote past the table's %zu bytes; set each entry with DISP_ADD_FUNC",
				size);
			return;
		}
		if (result >= 0 && memcmp(part, whole, size) != 0) {
			check_warn_call(check, "left out or changed entries that fit in the table");
			return;
		}
	}
}

void rule_tabsize(struct check *check)
{
	const struct devg_module *const symbols = &check->subject->symbols;
	Dl_info place;
	/* The framework has no use for the last three, so they are sought in the module's file. */
	void *const file = dladdr(symbols->get_modefuncs, &place) ?
				   dlopen(place.dli_fname, RTLD_NOW | RTLD_NOLOAD) :
				   NULL;
	const struct getter getters[] = {
		{ "devg_get_modefuncs", sizeof(disp_modefuncs_t), symbols->get_modefuncs, false },
		{ "devg_get_memfuncs", sizeof(disp_memfuncs_t), symbols->get_memfuncs, false },
		{ "devg_get_miscfuncs", sizeof(disp_draw_miscfuncs_t), symbols->get_miscfuncs,
		  false },
		{ "devg_get_extfuncs", sizeof(devg_extfuncs_t), symbols->get_extfuncs, false },
		{ "devg_get_corefuncs", sizeof(disp_draw_corefuncs_t),
		  file ? dlsym(file, "devg_get_corefuncs") : NULL, true },
		{ "devg_get_contextfuncs", sizeof(disp_draw_contextfuncs_t),
		  file ? dlsym(file, "devg_get_contextfuncs") : NULL, false },
		{ "devg_get_vcapfuncs", sizeof(disp_vcapfuncs_t),
		  file ? dlsym(file, "devg_get_vcapfuncs") : NULL, false },
	};

	for (size_t i = 0; i < DVG_COUNT(getters); i++)
		if (getters[i].function)
			try_table_sizes(check, &getters[i]);
	if (file)
		dlclose(file);
}

/* clang-format off */
#define NEEDS(table, entry, other) { #entry, #other, (table)->entry && !(table)->other }
/* clang-format on */

void rule_entry_sets(struct check *check)
{
	const struct {
		const char *entry, *other;
		bool broken;
	} needs[] = {
		NEEDS(check->mode, set_hw_cursor, enable_hw_cursor),
		NEEDS(check->mode, set_hw_cursor, disable_hw_cursor),
		NEEDS(check->mode, set_hw_cursor, set_hw_cursor_pos),
		NEEDS(check->mode, layer_set_surface, layer_query),
		NEEDS(check->mode, layer_disable, layer_enable),
		NEEDS(check->mode, layer_update_begin, layer_update_end),
		NEEDS(check->mem, alloc_surface, free_surface),
		NEEDS(check->mem, alloc_layer_surface, free_surface),
	};

	for (size_t i = 0; i < DVG_COUNT(needs); i++)
		if (needs[i].broken)
			check_fail(check, "the module has %s, which is of no use without %s",
				   needs[i].entry, needs[i].other);
}

void rule_module_info(struct check *check)
{
	struct {
		disp_module_info_t info;
		uint8_t canary[CHECK_CANARY_BYTES];
	} room = { 0 };

	if (!CHECK_HAS(check, module_info))
		return;
	memset(room.canary, CHECK_CANARY, sizeof(room.canary));
	DO(check, mode, module_info, &room.info);
	if (!check_canary_lives(room.canary, sizeof(room.canary)))
		check_fail_call(check, "wrote past the structure");
	if (!room.info.description || !strlen(room.info.description))
		check_fail_call(check, "gave no description");
	if (room.info.ddk_version_major != DDK_VERSION_MAJOR)
		check_warn_call(
			check,
			"gave ddk_version_major %u; set the three versions from DDK_VERSION_MAJOR, DDK_VERSION_MINOR and DDK_REVISION",
			room.info.ddk_version_major);
}

/* ---- The end ---- */

void check_holdings(struct check *check, const struct check_module *module)
{
	struct devg_holdings held = { .size = sizeof(held) };

	devg_get_holdings(module->adapter, &held);
	const struct {
		uint32_t count;
		const char *what, *remedy;
	} kinds[] = {
		{ held.mappings, "device mapping",
		  "disp_munmap_device_memory or disp_linear_detach" },
		{ held.allocations, "block of memory", "disp_freemem" },
		{ held.pools, "memory pool", "disp_vm_destroy_pool or disp_linear_detach" },
		{ held.interrupts, "interrupt handler", "InterruptDetach or disp_irq_detach" },
	};

	for (size_t i = 0; i < DVG_COUNT(kinds); i++)
		if (kinds[i].count)
			check_fail_call(check, "left a %s behind (%u in all); release each with %s",
					kinds[i].what, (unsigned)kinds[i].count, kinds[i].remedy);
}

enum resource {
	HEAP,
	FILES,
	THREADS,
	RESOURCE_COUNT
};

static long count_files(const char *path)
{
	DIR *const folder = opendir(path);
	long count = 0;

	while (folder && readdir(folder))
		count++;
	if (folder)
		closedir(folder);
	return count;
}

/* A sanitizer replaces the allocator, and keeps the count instead. */
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

static long heap_bytes(void)
{
	if (__sanitizer_get_current_allocated_bytes)
		return (long)__sanitizer_get_current_allocated_bytes();
#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
	const struct mallinfo2 heap = mallinfo2();

	return (long)(heap.uordblks + heap.hblkhd);
#else
	return 0;
#endif
}

static void measure(long amounts[RESOURCE_COUNT])
{
	amounts[FILES] = count_files("/proc/self/fd");
	amounts[THREADS] = count_files("/proc/self/task");
	amounts[HEAP] = heap_bytes();
}

/* The adapter is as new, as it would be for a second application; the module's statics are not. */
static bool start_and_stop(struct check *check, struct check_module *module)
{
	const int *const shmem_bytes = module->symbols.shmem_size;
	disp_adapter_t *const adapter = module->adapter;
	char *const options = module->options ? strdup(module->options) : NULL;

	*adapter = module->before_init;
	memset(adapter->shmem, 0,
	       (size_t)DVG_MAX(shmem_bytes ? *shmem_bytes : 0, LEAST_SHMEM_BYTES));
	check_call_begin(check, module, "init", NULL);
	const int count = (int)check_call_end(check, adapter->modefuncs->init(adapter, options));

	if (count != module->init_result)
		check_fail_call(
			check,
			"returned %d after fini, and %d the first time; fini has to undo init, static variables too%s%s",
			count, module->init_result, *check->said ? "; the module said: " : "",
			check->said);
	if (count >= 0) {
		check_call_begin(check, module, "fini", NULL);
		adapter->modefuncs->fini(adapter);
		check_call_end(check, 0);
	}
	free(options);
	return count == module->init_result;
}

/* Only what grows with every restart is a leak. */
void check_restart(struct check *check, struct check_module *module)
{
	static const char *const names[RESOURCE_COUNT] = { "bytes of heap", "file descriptors",
							   "threads" };
	long before[RESOURCE_COUNT], after[RESOURCE_COUNT], growth[RESOURCE_COUNT];
	bool grows = true;

	/* What fini is known to leave would pile up too. */
	if (!start_and_stop(check, module) ||
	    check->record->results[check_rule_index("fini")].verdict == VERDICT_FAIL)
		return;
	measure(after);
	for (int round = 0; grows && round < MOST_RESTARTS; round++) {
		memcpy(before, after, sizeof(before));
		if (!start_and_stop(check, module))
			return;
		measure(after);
		grows = false;
		for (int i = 0; i < RESOURCE_COUNT; i++) {
			growth[i] = round ? DVG_MIN(growth[i], after[i] - before[i]) :
					    after[i] - before[i];
			grows |= growth[i] > 0;
		}
	}
	for (int i = 0; i < RESOURCE_COUNT; i++)
		if (growth[i] > 0)
			check_fail_call(
				check,
				"does not release all that init takes; %s lost each time: %ld",
				names[i], growth[i]);
}
