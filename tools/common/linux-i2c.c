/* SPDX-License-Identifier: MIT */
#include "tools/common/linux-i2c.h"

#include "tools/edid/linux-drm.h"

#include <devg/host.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define I2C_DEV_MAJOR 89
#define MOST_MESSAGES 3
#define LOCK_POLL_NS 50000000
#define LOCK_POLLS 100

/* Adapters do not agree on the code for a missing acknowledge. */
static devg_status transfer_failed(int error, uint8_t address)
{
	if (error == ENXIO || error == EREMOTEIO || error == ENODEV)
		return devg_error_set(DEVG_ERR_NO_ACK, "no answer at I2C address 0x%02x", address);
	return devg_error_set(error == EOPNOTSUPP ? DEVG_ERR_UNSUPPORTED :
			      error == ETIMEDOUT  ? DEVG_ERR_TIMEOUT :
			      error == EBUSY	  ? DEVG_ERR_BUSY :
						    DEVG_ERR_IO,
			      "I2C address 0x%02x: %s", address,
			      error == EBUSY ? "a kernel driver holds it" : strerror(error));
}

static devg_status transfer_plain(int fd, const struct devg_i2c_message *messages, size_t count)
{
	struct i2c_msg parts[MOST_MESSAGES] = { 0 };
	struct i2c_rdwr_ioctl_data transfer = { parts, (uint32_t)count };

	if (!count || count > MOST_MESSAGES)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "a transfer of %zu parts", count);
	for (size_t i = 0; i < count; i++) {
		parts[i].addr = messages[i].address;
		parts[i].flags = messages[i].flags & DEVG_I2C_READ ? I2C_M_RD : 0;
		parts[i].len = messages[i].length;
		parts[i].buf = messages[i].data;
	}
	const int done = ioctl(fd, I2C_RDWR, &transfer);

	if (done == (int)count)
		return DEVG_OK;
	return transfer_failed(done < 0 ? errno : EIO, messages[count - 1].address);
}

/* Gives how many bytes it read, or -1. */
static int read_smbus(const struct linux_i2c *bus, uint8_t offset, uint8_t *data, int wanted)
{
	const bool has_blocks = bus->functions & I2C_FUNC_SMBUS_READ_I2C_BLOCK;
	union i2c_smbus_data reply = { 0 };
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_READ, offset,
					     has_blocks ? I2C_SMBUS_I2C_BLOCK_DATA :
							  I2C_SMBUS_BYTE_DATA,
					     &reply };

	reply.block[0] = (uint8_t)(wanted < I2C_SMBUS_BLOCK_MAX ? wanted : I2C_SMBUS_BLOCK_MAX);
	if (ioctl(bus->fd, I2C_SMBUS, &call) < 0)
		return -1;
	const int count = has_blocks ? reply.block[0] : 1;

	errno = EIO;
	if (!count || count > wanted || count > I2C_SMBUS_BLOCK_MAX)
		return -1;
	memcpy(data, has_blocks ? reply.block + 1 : &reply.byte, (size_t)count);
	return count;
}

/* SMBus has one shape that DDC uses: an offset, then a read from the same address. */
static devg_status transfer_smbus(const struct linux_i2c *bus,
				  const struct devg_i2c_message *messages, size_t count)
{
	const unsigned long usable = I2C_FUNC_SMBUS_READ_I2C_BLOCK | I2C_FUNC_SMBUS_READ_BYTE_DATA;

	if (count != 2 || messages[0].flags || messages[0].length != 1 ||
	    messages[1].flags != DEVG_I2C_READ || messages[0].address != messages[1].address ||
	    !(bus->functions & usable))
		return devg_error_set(DEVG_ERR_UNSUPPORTED,
				      "the adapter speaks only SMBus, which lacks this transfer");
	const struct devg_i2c_message *const read = &messages[1];

	if (ioctl(bus->fd, I2C_SLAVE, (unsigned long)read->address) < 0)
		return transfer_failed(errno, read->address);
	for (int done = 0; done < read->length;) {
		const int got = read_smbus(bus, (uint8_t)(messages[0].data[0] + done),
					   read->data + done, read->length - done);

		if (got < 0)
			return transfer_failed(errno, read->address);
		done += got;
	}
	return DEVG_OK;
}

devg_status linux_i2c_transfer(void *bus, const struct devg_i2c_message *messages, size_t count)
{
	const struct linux_i2c *const i2c = bus;

	return i2c->functions & I2C_FUNC_I2C ? transfer_plain(i2c->fd, messages, count) :
					       transfer_smbus(i2c, messages, count);
}

static devg_status open_failed(const char *path, int error)
{
	if (error == ENOENT)
		return devg_error_set(DEVG_ERR_NOT_FOUND,
				      "%s: no such bus (is the i2c-dev module loaded?)", path);
	if (error == EACCES || error == EPERM)
		return devg_error_set(DEVG_ERR_PERMISSION,
				      "%s: permission denied (it needs root or the i2c group)",
				      path);
	return devg_error_set(DEVG_ERR_IO, "%s: %s", path, strerror(error));
}

/* A DDC/CI exchange spans several transfers, and other tools for it take the same lock. */
static devg_status lock(const struct linux_i2c *bus)
{
	for (int polls = 0; flock(bus->fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK; polls++) {
		if (polls == LOCK_POLLS)
			return devg_error_set(DEVG_ERR_BUSY, "%s: another program holds the bus",
					      bus->path);
		devg_host_sleep_ns(LOCK_POLL_NS);
	}
	return DEVG_OK;
}

static devg_status find_path(struct linux_i2c *bus, const char *name)
{
	const bool is_number = *name && !name[strspn(name, "0123456789")];
	const char *const folder = is_number			 ? "/dev/i2c-" :
				   strncmp(name, "i2c-", 4) == 0 ? "/dev/" :
								   "";

	if (!*folder && !strchr(name, '/'))
		return linux_drm_find_bus(LINUX_DRM_FOLDER, name, bus->path, sizeof(bus->path));
	snprintf(bus->path, sizeof(bus->path), "%s%s", folder, name);
	return DEVG_OK;
}

devg_status linux_i2c_open(struct linux_i2c *bus, const char *name)
{
	const devg_status found = find_path(bus, name);
	struct stat file;

	bus->fd = -1;
	if (found)
		return found;
	if (stat(bus->path, &file))
		return open_failed(bus->path, errno);
	/* Merely opening some other device, such as a watchdog, has effects. */
	if (!S_ISCHR(file.st_mode) || major(file.st_rdev) != I2C_DEV_MAJOR)
		return devg_error_set(DEVG_ERR_INVALID, "%s: not an I2C bus", bus->path);
	bus->fd = open(bus->path, O_RDWR | O_CLOEXEC);
	const devg_status status = bus->fd < 0 || ioctl(bus->fd, I2C_FUNCS, &bus->functions) < 0 ?
					   open_failed(bus->path, errno) :
					   lock(bus);

	if (status)
		linux_i2c_close(bus);
	return status;
}

void linux_i2c_close(struct linux_i2c *bus)
{
	if (bus->fd >= 0)
		close(bus->fd);
	bus->fd = -1;
}
