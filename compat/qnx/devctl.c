/* SPDX-License-Identifier: MIT */
/* Descriptors of /dev/i2cN, and the commands that they take. */
#include "compat/qnx/i2c-bus.h"

#include <fcntl.h>
#include <hw/i2c.h>

#define BUSES 16
#define OPEN_FILES 64
#define LONGEST_MESSAGE 32768 /* a whole EDID */
#define TRACED_BYTES 16

struct bus_file {
	bool is_open;
	int fd;
	unsigned bus;
};

union request {
	i2c_send_t one_way;
	i2c_sendrecv_t two_way;
	uint8_t bytes[sizeof(i2c_sendrecv_t) + LONGEST_MESSAGE];
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* Buses outlive their descriptors, as chips keep their registers between a close and an open. */
static struct dvg_qnx_bus *buses[BUSES];
static struct bus_file files[OPEN_FILES];
static union request request;

/* Logging can be a cancellation point, and drivers cancel threads that poll the bus. */
static int enter(void)
{
	int cancel_state;

	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
	pthread_mutex_lock(&lock);
	return cancel_state;
}

static void leave(int cancel_state)
{
	pthread_mutex_unlock(&lock);
	pthread_setcancelstate(cancel_state, NULL);
}

static struct bus_file *find_file(bool is_open, int fd)
{
	for (size_t i = 0; i < OPEN_FILES; i++)
		if (files[i].is_open == is_open && (!is_open || files[i].fd == fd))
			return &files[i];
	return NULL;
}

static int open_bus(unsigned bus)
{
	struct bus_file *const file = find_file(false, 0);

	if (bus >= BUSES || !file) {
		disp_log(NULL, DEVG_LOG_WARNING,
			 "/dev/i2c%u: the limits are %d buses and %d open files", bus, BUSES,
			 OPEN_FILES);
		return dvg_qnx_fail(file ? ENOENT : EMFILE);
	}
	if (!buses[bus])
		buses[bus] = dvg_qnx_bus_create(getenv("DEVG_QNX_I2C"));
	if (!buses[bus]) {
		disp_log(NULL, DEVG_LOG_WARNING, "%s", devg_error_message());
		return dvg_qnx_fail(EINVAL);
	}
	dvg_qnx_bus_plug(buses[bus]);
	/* A real descriptor keeps the number apart from the process's others. */
	const int fd = open("/dev/null", O_RDWR | O_CLOEXEC);

	*file = (struct bus_file){ fd >= 0, fd, bus };
	return fd;
}

int dvg_qnx_i2c_open(unsigned bus)
{
	const int state = enter();
	const int fd = open_bus(bus);

	leave(state);
	return fd;
}

void dvg_qnx_i2c_forget(int fd)
{
	const int state = enter();
	struct bus_file *const file = find_file(true, fd);

	if (file)
		file->is_open = false;
	leave(state);
}

__attribute__((destructor)) static void free_buses(void)
{
	for (size_t i = 0; i < BUSES; i++)
		free(buses[i]);
}

static void trace(unsigned bus, const struct devg_i2c_message *message, bool answered)
{
	char text[3 * TRACED_BYTES + 1] = "";

	if (!disp_tracing(NULL))
		return;
	for (size_t i = 0; answered && i < DVG_MIN(message->length, TRACED_BYTES); i++)
		snprintf(text + 3 * i, sizeof(text) - 3 * i, " %02x", message->data[i]);
	disp_log(NULL, DEVG_LOG_TRACE, "i2c%u 0x%02x %s %u:%s%s", bus, message->address,
		 message->flags ? "read" : "write", message->length, text,
		 !answered			? " no answer" :
		 message->length > TRACED_BYTES ? " ..." :
						  "");
}

/* Gives an errno value. `room` is how many bytes the caller supplied, or has room for. */
static int transfer(unsigned bus, i2c_addr_t slave, uint8_t flags, uint8_t *data, uint32_t length,
		    size_t room, bool stop)
{
	const struct devg_i2c_message message = { (uint8_t)slave.addr, flags, (uint16_t)length,
						  data };

	if (slave.fmt == I2C_ADDRFMT_10BIT) {
		disp_log(NULL, DEVG_LOG_WARNING, "10-bit I2C addresses are not provided");
		return ENOTSUP;
	}
	if (slave.addr > 0x7f || length > LONGEST_MESSAGE || length > room)
		return EINVAL;
	const bool answered = dvg_qnx_bus_transfer(buses[bus], &message, stop);

	trace(bus, &message, answered);
	return answered ? EOK : EIO;
}

/* Works on `request`, and says how many of its bytes are the reply. */
static int run(unsigned bus, int command, size_t sent, size_t room, size_t *reply_bytes, int *info)
{
	const bool two_way = command == DCMD_I2C_SENDRECV;
	const size_t header = two_way ? sizeof(request.two_way) : sizeof(request.one_way);
	const i2c_addr_t slave = request.one_way.slave;
	const bool stop = two_way ? request.two_way.stop : request.one_way.stop;
	const uint32_t length = two_way ? request.two_way.recv_len : request.one_way.len;
	uint8_t *const data = request.bytes + header;
	int error = sent < header ? EINVAL : EOK;

	if (!error && command != DCMD_I2C_RECV)
		error = transfer(bus, slave, 0, data, two_way ? request.two_way.send_len : length,
				 sent - header, stop && !two_way);
	if (error || command == DCMD_I2C_SEND)
		return error;
	*reply_bytes = header + length;
	if (info)
		*info = (int)length;
	return transfer(bus, slave, DEVG_I2C_READ, data, length, room - DVG_MIN(room, header),
			stop);
}

/* Copies up to `limit` bytes between the parts and `request`, and gives how many. */
static size_t copy_parts(const struct iovec *parts, int count, size_t limit, bool gather)
{
	size_t done = 0;

	for (int i = 0; i < count; i++) {
		const size_t bytes = DVG_MIN(parts[i].iov_len, limit - done);

		if (bytes && gather)
			memcpy(request.bytes + done, parts[i].iov_base, bytes);
		else if (bytes)
			memcpy(parts[i].iov_base, request.bytes + done, bytes);
		done += bytes;
	}
	return done;
}

static int control(unsigned bus, int command, int send_parts, int reply_parts,
		   const struct iovec *send, const struct iovec *reply, int *info)
{
	size_t room = 0, reply_bytes = 0;

	/* The bus has no clock, and no other master to lock out. */
	if (command == DCMD_I2C_SET_BUS_SPEED || command == DCMD_I2C_LOCK ||
	    command == DCMD_I2C_UNLOCK)
		return EOK;
	if (command != DCMD_I2C_SEND && command != DCMD_I2C_RECV && command != DCMD_I2C_SENDRECV) {
		disp_log(NULL, DEVG_LOG_WARNING, "devctl command 0x%x is not provided",
			 (unsigned)command);
		return ENOTTY;
	}
	for (int i = 0; i < reply_parts; i++)
		room += DVG_MIN(reply[i].iov_len, sizeof(request));
	const size_t sent = copy_parts(send, send_parts, sizeof(request), true);
	const int error = run(bus, command, sent, room, &reply_bytes, info);

	if (!error)
		copy_parts(reply, reply_parts, reply_bytes, false);
	return error;
}

int devctlv(int fd, int command, int send_parts, int reply_parts, const struct iovec *send,
	    const struct iovec *reply, int *info)
{
	const int state = enter();
	const struct bus_file *const file = find_file(true, fd);
	const int error =
		file ? control(file->bus, command, send_parts, reply_parts, send, reply, info) :
		fcntl(fd, F_GETFD) < 0 ? EBADF :
					 ENOTTY;

	leave(state);
	return error;
}

int devctl(int fd, int command, void *data, size_t bytes, int *info)
{
	const struct iovec whole = { data, data ? bytes : 0 };

	return devctlv(fd, command, 1, 1, &whole, &whole, info);
}
