/* SPDX-License-Identifier: MIT */
/* What ties a driver to QNX, and what its UDI module asks of an environment. */
#include "tools/port/port.h"

#include <fnmatch.h>

enum topic_id {
	HEADERS,
	POINTERS,
	MAPPINGS,
	REGISTERS,
	INTERRUPTS,
	PULSES,
	I2C,
	PATHS,
	LOG,
	TIME,
	ATOMICS,
	PRIVILEGE,
	LIBRARIES,
	THREADS,
	ASSEMBLY,
	ABSENT,
	HELPERS,
	HEAP,
	PROVIDER,
	C_LIBRARY,
	TOPICS
};

static const struct topic {
	const char *title;
	const char *names; /* patterns, separated by spaces; the first topic that matches counts */
	const char *tie;   /* how devgkit serves it; NULL if it is not peculiar to QNX */
	const char *need;  /* why standard UDI is not enough */
} topics[TOPICS] = {
	[HEADERS] = { "QNX headers", "", "devgkit has its own of these", NULL },
	[POINTERS] = { "Registers reached by pointer", "",
		       "on emulated chips each access is trapped",
		       "UDI reaches registers only through udi_pio_trans" },
	[MAPPINGS] = { "Physical memory",
		       "mmap mmap64 munmap msync m*map_device_* disp_m*map_device_* mem_offset* MAP_PHYS PROT_NOCACHE "
		       "cache_init cache_fini CACHE_FLUSH CACHE_INVAL",
		       "mapped and allocated through the device",
		       "UDI maps only the register sets that the bus bridge lists" },
	[REGISTERS] = { "Register access by call", "in8 in16 in32 out8 out16 out32",
			"routed to the device", "UDI has no synchronous register access" },
	[INTERRUPTS] = { "Interrupts",
			 "InterruptAttach* InterruptDetach InterruptMask InterruptUnmask InterruptWait "
			 "InterruptLock InterruptUnlock InterruptDisable InterruptEnable",
			 "handlers run on a thread",
			 "UDI delivers interrupts as events from the bus bridge" },
	[PULSES] = { "Channels and pulses",
		     "ChannelCreate ChannelDestroy ConnectAttach ConnectDetach MsgReceive* "
		     "MsgSendPulse TimerTimeout SIGEV_PULSE* SIGEV_INTR* SIGEV_UNBLOCK*",
		     "they work within the process", "a UDI driver may not block" },
	[I2C] = { "I2C through devctl", "devctl devctlv DCMD_I2C_*",
		  "answered by a simulated monitor and simulated chips, never by a real bus",
		  "UDI has no I2C service" },
	[PATHS] = { "Files and devices", "open open64 fopen fopen64",
		    "/dev/i2cN is simulated, and /etc/system/config is the module's folder",
		    "UDI has no file system" },
	[LOG] = { "The system log", "slogf vslogf", "it goes to the device's log",
		  "UDI logs numbered messages only" },
	[TIME] = { "Delays and clocks", "delay nanospin* ClockCycles nsec2timespec timespec2nsec",
		   "they go by the monotonic clock", "UDI timers call back, and nothing waits" },
	[ATOMICS] = { "Atomic operations and string calls",
		      "atomic_add* atomic_sub* atomic_set* atomic_clr* atomic_toggle* stricmp strnicmp "
		      "strcmpi strlcat strlcpy strlwr strupr itoa ltoa lltoa utoa ultoa ulltoa",
		      "provided as on QNX", "not in UDI" },
	[PRIVILEGE] = { "I/O privilege", "ThreadCtl", "none is needed", "not in UDI" },
	[LIBRARIES] = { "Loaded libraries", "dlopen dlsym dlclose",
			"each has to be built for this host too", "UDI loads no libraries" },
	[THREADS] = { "Threads", "pthread_create", "they run at ordinary priority",
		      "UDI has regions, and no threads" },
	[ASSEMBLY] = { "Inline assembly", "asm __asm __asm__", "it builds only for its own CPU",
		       NULL },
	[ABSENT] = { "Services that devgkit lacks",
		     "MsgSend* MsgReply* MsgDeliverEvent resmgr_* iofunc_* dispatch_* name_attach "
		     "name_open hwi_* rsrcdbmgr_* pci_attach* pci_read_config* pci_write_config* "
		     "posix_typed_mem_open shm_ctl SYSPAGE_ENTRY TraceEvent timer_create",
		     "code that uses these has to be changed or left out", "not in UDI" },
	[HELPERS] = { "The devg helper library", "disp_* ffb_* vbios_* devg_host_* devg_qnx_*",
		      NULL, "from libdevg, which maps physical addresses and waits" },
	[HEAP] = { "The heap", "malloc calloc realloc free strdup", NULL,
		   "udi_mem_alloc is asynchronous" },
	[PROVIDER] = { "devgkit's gfx provider", "devg_*", NULL,
		       "from libdevg-udi; it runs the driver's entries, which may block" },
	[C_LIBRARY] = { "The C library", "", NULL,
			"UDI has only its own udi_str* and udi_mem* calls" },
};

static bool matches_any(const char *patterns, const char *name)
{
	for (size_t length; *patterns; patterns += length + (patterns[length] == ' ')) {
		char pattern[32];

		length = strcspn(patterns, " ");
		/* No pattern starts with a wildcard, and every word of the driver comes here. */
		if (*patterns != *name)
			continue;
		snprintf(pattern, sizeof(pattern), "%.*s", (int)length, patterns);
		if (fnmatch(pattern, name, 0) == 0)
			return true;
	}
	return false;
}

static enum topic_id topic_of(const char *name)
{
	enum topic_id id = 0;

	while (id < C_LIBRARY && !matches_any(topics[id].names, name))
		id++;
	return id;
}

static void note(struct port *port, enum port_section section, enum topic_id id,
		 const struct port_file *file, uint32_t line, const char *text)
{
	struct port_finding *const finding =
		port_note(port, section, file ? file->path : NULL, line, "%s", text);

	finding->rank = id;
	finding->topic = topics[id].title;
	finding->advice = section == PORT_TIE ? topics[id].tie : topics[id].need;
}

/* A run of names, such as a type, and what follows it. */
struct phrase {
	size_t end;
	bool is_volatile, is_long, is_pointer, is_cast;
};

static struct phrase phrase_at(const struct port_list *tokens, size_t start)
{
	struct phrase phrase = { .end = start };
	int longs = 0;

	for (; phrase.end < tokens->count &&
	       ((const struct port_token *)tokens->items[phrase.end])->kind == PORT_NAME;
	     phrase.end++) {
		phrase.is_volatile |= port_token_is(tokens, phrase.end, "volatile");
		longs += port_token_is(tokens, phrase.end, "long");
	}
	phrase.is_long = longs == 1;
	phrase.is_pointer = port_token_is(tokens, phrase.end, "*");
	phrase.is_cast = phrase.is_pointer && port_token_is(tokens, phrase.end + 1, ")");
	return phrase;
}

/* Gives the line of the first pointer to volatile, or 0. */
static uint32_t survey_types(struct port *port, const struct port_file *file, bool report)
{
	uint32_t first_line = 0;

	for (size_t i = 0; i < file->tokens.count; i++) {
		const struct phrase phrase = phrase_at(&file->tokens, i);
		const uint32_t line = ((const struct port_token *)
					       file->tokens.items[DVG_MAX(phrase.end, i + 1) - 1])
					      ->line;

		if (phrase.is_volatile && phrase.is_pointer && !first_line)
			first_line = line;
		if (report && phrase.is_volatile && phrase.is_pointer)
			note(port, PORT_TIE, POINTERS, file, line, "pointer to volatile");
		if (report && sizeof(long) > 4 && phrase.is_long &&
		    (phrase.is_volatile || phrase.is_cast))
			port_note(
				port, PORT_HAZARD, file->path, line,
				"long has 64 bits here and 32 on QNX: a register or a pixel needs uint32_t");
		i = phrase.end;
	}
	return first_line;
}

static bool is_qnx_path(const char *text)
{
	return strncmp(text, "/dev/", 5) == 0 || strncmp(text, "/etc/system/", 12) == 0 ||
	       strncmp(text, "/proc/boot/", 11) == 0;
}

/* Plain file calls tie nothing to QNX; the paths given to them may. Members are the driver's. */
static void survey_token(struct port *port, const struct port_file *file, size_t index, bool built)
{
	const struct port_token *const token = file->tokens.items[index];
	const bool is_member = port_token_is(&file->tokens, index - 1, ".") ||
			       (port_token_is(&file->tokens, index - 1, ">") &&
				port_token_is(&file->tokens, index - 2, "-"));

	if (token->kind == PORT_HEADER && port_exists(port->kit.qnx_include, token->text))
		note(port, PORT_TIE, HEADERS, file, token->line, token->text);
	if (token->kind == PORT_STRING && is_qnx_path(token->text))
		note(port, PORT_TIE, PATHS, file, token->line, token->text);
	if (token->kind != PORT_NAME || is_member)
		return;
	const enum topic_id id = topic_of(token->text);
	const bool is_constant = !strpbrk(token->text, "abcdefghijklmnopqrstuvwxyz");
	const bool is_use =
		is_constant || id == ASSEMBLY || port_token_is(&file->tokens, index + 1, "(");

	/* What nothing provides cannot have been linked, so it is in code that is switched off. */
	if (id == ABSENT && built && !port_has_text(&port->missing, token->text))
		return;
	if (topics[id].tie && id != PATHS && is_use &&
	    !port_any_defines(&port->sources, token->text))
		note(port, PORT_TIE, id, file, token->line, token->text);
}

void port_survey_sources(struct port *port, bool built)
{
	const struct port_list files = port_files_in_use(port);
	const struct port_file *file;

	PORT_EACH (file, files) {
		survey_types(port, file, true);
		for (size_t i = 0; i < file->tokens.count; i++)
			survey_token(port, file, i, built);
	}
}

/* The name as the source spells it. */
static const char *source_name(const char *import)
{
	static const char *const prefixes[] = { "__wrap_", "__isoc99_", "__isoc23_" };

	for (size_t i = 0; i < DVG_COUNT(prefixes); i++)
		if (strncmp(import, prefixes[i], strlen(prefixes[i])) == 0)
			return import + strlen(prefixes[i]);
	if (fnmatch("disp_in[0-9]*", import, 0) == 0 || fnmatch("disp_out[0-9]*", import, 0) == 0)
		return import + strlen("disp_");
	if (strcmp(import, "devg_qnx_map_or_failed") == 0)
		return "disp_mmap_device_memory";
	return strcmp(import, "__errno_location") == 0 ? "errno" : import;
}

static void note_first_use(struct port *port, const struct port_list *files, const char *name,
			   enum topic_id id)
{
	const struct port_token *token;
	const struct port_file *file;

	PORT_EACH (file, *files) {
		PORT_EACH (token, file->tokens) {
			if (token->kind == PORT_NAME && strcmp(token->text, name) == 0) {
				note(port, PORT_UDI_NEED, id, file, token->line, name);
				return;
			}
		}
	}
	note(port, PORT_UDI_NEED, id, NULL, 0, name);
}

/* Not all drivers say volatile. One that maps registers and calls no in32() has no other way. */
static void note_pointer_access(struct port *port, const struct port_list *files,
				const struct port_list *imports)
{
	const struct port_file *file;
	const char *import;
	bool has_way = false;

	PORT_EACH (file, *files) {
		const uint32_t line = survey_types(port, file, false);

		if (line)
			note(port, PORT_UDI_NEED, POINTERS, file, line, "pointer to volatile");
		has_way |= line != 0;
	}
	PORT_EACH (import, *imports)
		has_way |= topic_of(source_name(import)) == REGISTERS;
	PORT_EACH (import, *imports)
		if (!has_way && port_ends_with(source_name(import), "mmap_device_memory"))
			note_first_use(port, files, source_name(import), POINTERS);
}

void port_survey_imports(struct port *port, const struct port_list *names)
{
	const struct port_list files = port_files_in_use(port);
	const char *import;

	note_pointer_access(port, &files, names);
	/* Names that start with an underscore are the compiler's own business. */
	PORT_EACH (import, *names)
		if (*source_name(import) != '_' && strncmp(import, "udi_", 4) != 0 &&
		    topic_of(import) != PROVIDER)
			note_first_use(port, &files, source_name(import),
				       topic_of(source_name(import)));
	note(port, PORT_UDI_NEED, PROVIDER, NULL, 0, "devg_udi_provider_*");
}

/* The last two end the branch of a test such as `if (!(p = map()))`. */
static bool is_sign_of_test(const struct port_list *tokens, size_t index)
{
	return ((port_token_is(tokens, index, "=") || port_token_is(tokens, index, "!")) &&
		port_token_is(tokens, index + 1, "=")) ||
	       port_token_is(tokens, index, "if") || port_token_is(tokens, index, "return") ||
	       port_token_is(tokens, index, "goto");
}

/* Whether the first test after the token at `index` is one against MAP_FAILED. */
static bool is_compared_with_map_failed(const struct port_list *tokens, size_t index)
{
	while (index < tokens->count && !is_sign_of_test(tokens, index))
		index++;
	for (; index < tokens->count && !port_token_is(tokens, index, ";") &&
	       !port_token_is(tokens, index, "{");
	     index++)
		if (port_token_is(tokens, index, "MAP_FAILED"))
			return true;
	return false;
}

void port_choose_map_failure(struct port *port)
{
	struct port_file *file;
	size_t calls = 0;

	PORT_EACH (file, port->sources) {
		const struct port_list *const tokens = port_tokens(file);

		for (size_t i = 0; i < tokens->count; i++) {
			if (!port_token_is(tokens, i, "disp_mmap_device_memory"))
				continue;
			if (!is_compared_with_map_failed(tokens, i))
				return;
			calls++;
		}
	}
	if (!calls)
		return;
	port_add_text(&port->own_defines, "disp_mmap_device_memory=devg_qnx_map_or_failed");
	port_note(
		port, PORT_CHOICE, NULL, 0,
		"disp_mmap_device_memory fails with MAP_FAILED, as this driver expects, not with NULL");
}
