/* SPDX-License-Identifier: MIT */
#include "host/qemu/link.h"

#include "base/util.h"
#include "host/posix/files.h"
#include "host/posix/range.h"
#include "host/qemu/process.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define DEFAULT_TIMEOUT_MS 20000
/* QEMU stalls once its unread replies fill the socket, where each counts as most of a kilobyte. */
#define MAX_POSTED 128
/* QEMU rescans a line for each kilobyte of it that arrives, so long lines are slow. */
#define BLOCK_BYTES 6144
#define MAX_COMMAND_BYTES (BLOCK_BYTES / 3 * 4 + 64)
#define PC_FIRMWARE_BYTES 0x10000
#define PC_RESET_VECTOR 0xfff0

struct channel {
	int fd;
	size_t start, end;
	char input[4096];
};

struct qemu_link {
	struct dvg_bus *bus;
	const struct qemu_machine *machine;
	struct qemu_process *process;
	int timeout_ms;
	int exchange_fd;
	struct channel qtest, qmp;
	unsigned posted; /* qtest commands whose replies are unread */
	size_t output_bytes;
	char output[4 * MAX_COMMAND_BYTES];
};

/* ---- Lines over a socket ---- */

static bool is_up(const struct qemu_link *link)
{
	return link->bus->status == DEVG_OK;
}

static void report_end(struct qemu_link *link)
{
	char text[DVG_MESSAGE_BYTES];

	dvg_qemu_process_describe_end(link->process, text, sizeof(text));
	dvg_bus_fail(link->bus, DEVG_ERR_IO, "%s", text);
}

/* Follows a send or receive that moved nothing: waits for the socket, or fails the bus. */
static void wait_or_fail(struct qemu_link *link, ssize_t result, int fd, short events)
{
	const uint64_t start_ns = devg_host_time_ns();
	struct pollfd wanted = { .fd = fd, .events = events };
	int left_ms = link->timeout_ms;

	if (result == 0 || (errno != EAGAIN && errno != EINTR)) {
		report_end(link);
		return;
	}
	while (poll(&wanted, 1, left_ms) <= 0) {
		const uint64_t waited_ms = (devg_host_time_ns() - start_ns) / 1000000;

		if (left_ms == 0) {
			dvg_bus_fail(
				link->bus, DEVG_ERR_TIMEOUT,
				"%s has not answered for %d ms; DEVG_QEMU_TIMEOUT_MS sets the limit",
				link->machine->program, link->timeout_ms);
			return;
		}
		left_ms = link->timeout_ms - (int)DVG_MIN(waited_ms, (uint64_t)link->timeout_ms);
	}
}

static void send_text(struct qemu_link *link, int fd, const char *text, size_t bytes)
{
	while (bytes && is_up(link)) {
		const ssize_t sent = send(fd, text, bytes, MSG_NOSIGNAL | MSG_DONTWAIT);

		if (sent <= 0) {
			wait_or_fail(link, sent, fd, POLLOUT);
			continue;
		}
		text += sent;
		bytes -= (size_t)sent;
	}
}

/* The next line, which lasts until the next call, or NULL if the bus has failed. */
static const char *receive_line(struct qemu_link *link, struct channel *channel)
{
	while (is_up(link)) {
		char *const line = channel->input + channel->start;
		const size_t held = channel->end - channel->start;
		char *const newline = memchr(line, '\n', held);

		if (newline) {
			*newline = '\0';
			channel->start += (size_t)(newline - line) + 1;
			return line;
		}
		if (held == sizeof(channel->input)) {
			dvg_bus_fail(link->bus, DEVG_ERR_IO, "%s sent an endless line",
				     link->machine->program);
			break;
		}
		memmove(channel->input, line, held);
		const ssize_t got = recv(channel->fd, channel->input + held,
					 sizeof(channel->input) - held, MSG_DONTWAIT);

		channel->start = 0;
		channel->end = held + (size_t)DVG_MAX(got, 0);
		if (got <= 0)
			wait_or_fail(link, got, channel->fd, POLLIN);
	}
	return NULL;
}

static void report_refusal(struct qemu_link *link, const char *reply)
{
	dvg_bus_fail(link->bus, DEVG_ERR_IO, "%s refused a command: %.*s", link->machine->program,
		     (int)strcspn(reply, "\r\033"), reply);
}

/* ---- qtest ---- */

static void flush(struct qemu_link *link)
{
	send_text(link, link->qtest.fd, link->output, link->output_bytes);
	link->output_bytes = 0;
}

/* Reads replies until only `left` are due. Gives what follows the last one's "OK", or NULL. */
static const char *collect_replies(struct qemu_link *link, unsigned left)
{
	const char *reply = NULL;

	flush(link);
	for (; link->posted > left; link->posted--) {
		reply = receive_line(link, &link->qtest);
		if (reply && strncmp(reply, "OK", 2) != 0)
			report_refusal(link, reply);
	}
	return reply && is_up(link) ? reply + 2 : NULL;
}

/* Begins a command in the output buffer, leaving room for the longest. */
static DEVG_PRINTF(2, 3) void post(struct qemu_link *link, const char *format, ...)
{
	va_list arguments;

	if (link->posted >= MAX_POSTED)
		collect_replies(link, MAX_POSTED / 2);
	if (sizeof(link->output) - link->output_bytes < MAX_COMMAND_BYTES)
		flush(link);
	va_start(arguments, format);
	link->output_bytes += devg_text_vformat(link->output + link->output_bytes,
						MAX_COMMAND_BYTES, format, arguments);
	va_end(arguments);
	link->posted++;
}

/* qtest speaks in the byte order of the machine's processor. */
static uint32_t swap_for_machine(const struct qemu_link *link, uint32_t value, unsigned bytes)
{
	return link->machine->big_endian ? __builtin_bswap32(value) >> (32 - 8 * bytes) : value;
}

static char width_letter(unsigned bytes)
{
	return "bwl"[bytes / 2];
}

uint32_t dvg_qemu_read(struct qemu_link *link, enum dvg_space space, uint64_t address,
		       unsigned bytes)
{
	post(link, "%s%c 0x%llx\n", space == DVG_SPACE_PORT ? "in" : "read", width_letter(bytes),
	     (unsigned long long)address);
	const char *const reply = collect_replies(link, 0);

	if (!reply)
		return dvg_all_ones(bytes);
	return swap_for_machine(link, (uint32_t)strtoull(reply, NULL, 16), bytes);
}

void dvg_qemu_write(struct qemu_link *link, enum dvg_space space, uint64_t address, unsigned bytes,
		    uint32_t value)
{
	post(link, "%s%c 0x%llx 0x%x\n", space == DVG_SPACE_PORT ? "out" : "write",
	     width_letter(bytes), (unsigned long long)address,
	     swap_for_machine(link, value & dvg_all_ones(bytes), bytes));
}

static void encode_group(char text[4], const uint8_t data[3])
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	const uint32_t bits = (uint32_t)data[0] << 16 | (uint32_t)data[1] << 8 | data[2];

	text[0] = digits[bits >> 18];
	text[1] = digits[bits >> 12 & 63];
	text[2] = digits[bits >> 6 & 63];
	text[3] = digits[bits & 63];
}

static size_t encode_base64(char *text, const uint8_t *data, size_t bytes)
{
	const size_t groups = bytes / 3, rest = bytes % 3;
	uint8_t last[3] = { 0 };

	for (size_t i = 0; i < groups; i++)
		encode_group(text + 4 * i, data + 3 * i);
	if (!rest)
		return 4 * groups;
	memcpy(last, data + 3 * groups, rest);
	encode_group(text + 4 * groups, last);
	memset(text + 4 * groups + rest + 1, '=', 3 - rest);
	return 4 * (groups + 1);
}

void dvg_qemu_write_block(struct qemu_link *link, uint64_t address, const uint8_t *data,
			  size_t bytes)
{
	for (size_t done = 0; done < bytes && is_up(link); done += BLOCK_BYTES) {
		const size_t count = DVG_MIN(bytes - done, BLOCK_BYTES);
		const unsigned long long to = address + done;
		const uint8_t *const from = data + done;

		if (memcmp(from, from + 1, count - 1) == 0) {
			post(link, "memset 0x%llx %zu %u\n", to, count, from[0]);
			continue;
		}
		post(link, "b64write 0x%llx %zu ", to, count);
		link->output_bytes += encode_base64(link->output + link->output_bytes, from, count);
		link->output[link->output_bytes++] = '\n';
	}
}

void dvg_qemu_finish_writes(struct qemu_link *link)
{
	collect_replies(link, 0);
}

void dvg_qemu_check_alive(struct qemu_link *link)
{
	struct pollfd hangup = { .fd = link->qtest.fd };

	if (is_up(link) && poll(&hangup, 1, 0) > 0)
		report_end(link);
}

bool dvg_qemu_all_hold(struct qemu_link *link, const struct qemu_condition *conditions)
{
	for (const struct qemu_condition *c = conditions; c->address; c++)
		if ((dvg_qemu_read(link, DVG_SPACE_MEMORY, c->address, 4) & c->mask) != c->value)
			return false;
	return true;
}

/* ---- QMP ---- */

/* Gives the command's result or error, past any greeting and events, or NULL. */
static const char *call_qmp(struct qemu_link *link, const char *command, const char *arguments)
{
	char text[256];
	const char *line;

	dvg_qemu_finish_writes(link);
	send_text(link, link->qmp.fd, text,
		  devg_text_format(text, sizeof(text), "{\"execute\":\"%s\",\"arguments\":{%s}}\n",
				   command, arguments));
	do
		line = receive_line(link, &link->qmp);
	while (line && !strstr(line, "{\"return\"") && !strstr(line, "{\"error\""));
	return line;
}

static bool run_qmp(struct qemu_link *link, const char *command, const char *arguments)
{
	const char *const reply = call_qmp(link, command, arguments);

	if (reply && strstr(reply, "{\"error\""))
		report_refusal(link, reply);
	return is_up(link);
}

void dvg_qemu_redraw(struct qemu_link *link)
{
	/* QEMU draws first, and only then finds that it has nowhere to save the picture. */
	call_qmp(link, "screendump", "\"filename\":\"\"");
}

static uint64_t locate_byte(struct qemu_link *link, uint64_t address)
{
	static const char lead[] = ") is "; /* "Host virtual address for 0x... (NAME) is 0x..." */
	char arguments[64];

	devg_text_format(arguments, sizeof(arguments), "\"command-line\":\"gpa2hva 0x%llx\"",
			 (unsigned long long)address);
	const char *const reply = call_qmp(link, "human-monitor-command", arguments);
	const char *const found = reply ? strstr(reply, lead) : NULL;

	return found ? strtoull(found + strlen(lead), NULL, 16) : 0;
}

/* The program on the PATH may be a script, with QEMU as a child whose addresses are not its own. */
static bool is_our_child(struct qemu_link *link)
{
	static const char key[] = "\"thread-id\":";

	/* The same key also gives a processor's place in its core, which is 0. */
	for (const char *at = call_qmp(link, "query-cpus-fast", "");
	     at && (at = strstr(at, key));) {
		at += strlen(key);
		if (dvg_qemu_process_has_thread(link->process, strtol(at, NULL, 10)))
			return true;
	}
	return false;
}

uint64_t dvg_qemu_locate(struct qemu_link *link, uint64_t address, size_t bytes)
{
	const uint64_t first = is_our_child(link) ? locate_byte(link, address) : 0;

	return first && locate_byte(link, address + bytes - 1) == first + bytes - 1 ? first : 0;
}

bool dvg_qemu_write_in_place(struct qemu_link *link, uint64_t place, const uint8_t *data,
			     size_t bytes)
{
	dvg_qemu_finish_writes(link);
	return is_up(link) && dvg_qemu_process_write(link->process, place, data, bytes);
}

static bool map_dump(struct qemu_link *link, size_t min_bytes, struct qemu_dump *dump)
{
	struct stat file;

	if (fstat(link->exchange_fd, &file) == 0 && (size_t)file.st_size >= min_bytes) {
		dump->bytes = (size_t)file.st_size;
		dump->data = mmap(NULL, dump->bytes, PROT_READ, MAP_SHARED | MAP_POPULATE,
				  link->exchange_fd, 0);
		if (dump->data != MAP_FAILED)
			return true;
	}
	dvg_bus_fail(link->bus, DEVG_ERR_IO, "cannot read what %s dumped", link->machine->program);
	return false;
}

bool dvg_qemu_dump_screen(struct qemu_link *link, struct qemu_dump *dump)
{
	return run_qmp(link, "screendump", "\"filename\":\"" QEMU_EXCHANGE_PATH "\"") &&
	       map_dump(link, 1, dump);
}

bool dvg_qemu_dump_memory(struct qemu_link *link, uint64_t address, size_t bytes,
			  struct qemu_dump *dump)
{
	char arguments[128];

	devg_text_format(arguments, sizeof(arguments),
			 "\"val\":%llu,\"size\":%zu,\"filename\":\"" QEMU_EXCHANGE_PATH "\"",
			 (unsigned long long)address, bytes);
	return run_qmp(link, "pmemsave", arguments) && map_dump(link, bytes, dump);
}

void dvg_qemu_dump_release(struct qemu_dump *dump)
{
	munmap(dump->data, dump->bytes);
}

/* ---- Starting and stopping ---- */

static devg_status read_timeout(int *timeout_ms)
{
	const char *const text = getenv("DEVG_QEMU_TIMEOUT_MS");
	char *end = NULL;
	const long value = text && *text ? strtol(text, &end, 10) : DEFAULT_TIMEOUT_MS;

	if ((end && *end) || value < 1 || value > INT_MAX)
		return devg_error_set(
			DEVG_ERR_INVALID,
			"DEVG_QEMU_TIMEOUT_MS is not a positive number of milliseconds");
	*timeout_ms = (int)value;
	return DEVG_OK;
}

static bool connect_channel(struct channel *channel, int *far_end)
{
	int pair[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0)
		return false;
	channel->fd = dvg_fd_avoid_stdio(pair[0]);
	*far_end = dvg_fd_avoid_stdio(pair[1]);
	return channel->fd >= 0 && *far_end >= 0;
}

static bool write_pc_firmware(int fd)
{
	static const uint8_t halt[] = { 0xfa, 0xf4, 0xeb, 0xfd }; /* cli; 1: hlt; jmp 1b */

	return pwrite(fd, halt, sizeof(halt), PC_RESET_VECTOR) > 0;
}

static void close_if_open(int fd)
{
	if (fd >= 0)
		close(fd);
}

static devg_status start(struct qemu_link *link, const char *properties, int ram_fd)
{
	int fds[QEMU_FD_COUNT] = { [QEMU_FD_QTEST] = -1, [QEMU_FD_QMP] = -1 };
	devg_status status;

	if (connect_channel(&link->qtest, &fds[QEMU_FD_QTEST]) &&
	    connect_channel(&link->qmp, &fds[QEMU_FD_QMP]) &&
	    write_pc_firmware(link->exchange_fd)) {
		fds[QEMU_FD_EXCHANGE] = link->exchange_fd;
		fds[QEMU_FD_RAM] = ram_fd;
		status = dvg_qemu_process_start(link->machine, properties, fds, &link->process);
	} else {
		status = devg_error_set(DEVG_ERR_IO, "cannot start QEMU: %s", strerror(errno));
	}
	/* While we held these, a QEMU that died would not end the stream. */
	close_if_open(fds[QEMU_FD_QTEST]);
	close_if_open(fds[QEMU_FD_QMP]);
	if (!status && !run_qmp(link, "qmp_capabilities", ""))
		status = devg_error_set(link->bus->status, "%s", link->bus->failure);
	return status;
}

devg_status dvg_qemu_link_open(struct dvg_bus *bus, const struct qemu_machine *machine,
			       const char *properties, int ram_fd, struct qemu_link **link)
{
	struct qemu_link *const opened = devg_host_alloc(sizeof(*opened));

	if (!opened)
		return DEVG_ERR_NO_MEMORY;
	opened->bus = bus;
	opened->machine = machine;
	opened->qtest.fd = opened->qmp.fd = opened->exchange_fd = -1;
	devg_status status = read_timeout(&opened->timeout_ms);

	if (!status)
		status = dvg_memfd_create("qemu-exchange", PC_FIRMWARE_BYTES, &opened->exchange_fd);
	if (!status)
		status = start(opened, properties, ram_fd);
	if (status)
		dvg_qemu_link_close(opened);
	else
		*link = opened;
	return status;
}

void dvg_qemu_link_close(struct qemu_link *link)
{
	if (!link)
		return;
	dvg_qemu_process_stop(link->process);
	close_if_open(link->qtest.fd);
	close_if_open(link->qmp.fd);
	close_if_open(link->exchange_fd);
	devg_host_free(link);
}
