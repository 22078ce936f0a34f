/* SPDX-License-Identifier: MIT */
/* An I2C master on two open-drain lines. */
#include "i2c/edid.h"

#include <graphics/ext.h>

/* Stretching is counted in polls, not by the clock, so that being preempted is no timeout. */
#define STRETCH_POLL_NS 50000
#define STRETCH_LIMIT_MS 250 /* for a whole transfer */
#define STRETCH_POLLS (STRETCH_LIMIT_MS * (1000000 / STRETCH_POLL_NS))

/* A target that was interrupted in a byte lets SDA go within its eight bits and the acknowledge. */
#define RECOVERY_CLOCKS 9

struct master {
	const disp_i2c_lines_t *lines;
	uint32_t polls_left;
	bool timed_out;
};

static void half_period(const struct master *master)
{
	devg_host_sleep_ns(master->lines->half_period_ns);
}

static void set_sda(const struct master *master, bool high)
{
	master->lines->set_sda(master->lines->context, high);
}

static bool get_sda(const struct master *master)
{
	return master->lines->get_sda(master->lines->context);
}

static void lower_scl(const struct master *master)
{
	master->lines->set_scl(master->lines->context, false);
}

/* Ends the low half of a clock, waits for a target that stretches it, and spends the high half. */
static void raise_scl(struct master *master)
{
	const disp_i2c_lines_t *const lines = master->lines;

	half_period(master);
	lines->set_scl(lines->context, true);
	half_period(master);
	if (!lines->get_scl || lines->get_scl(lines->context))
		return;
	do {
		if (!master->polls_left) {
			master->timed_out = true;
			return;
		}
		master->polls_left--;
		devg_host_sleep_ns(STRETCH_POLL_NS);
	} while (!lines->get_scl(lines->context));
	half_period(master);
}

static void write_bit(struct master *master, bool bit)
{
	set_sda(master, bit);
	raise_scl(master);
	lower_scl(master);
}

/* SDA must have been released. */
static bool read_bit(struct master *master)
{
	raise_scl(master);
	const bool bit = get_sda(master);

	lower_scl(master);
	return bit;
}

/* True if the target acknowledged. */
static bool write_byte(struct master *master, uint8_t byte)
{
	for (unsigned mask = 0x80; mask; mask >>= 1)
		write_bit(master, byte & mask);
	set_sda(master, true);
	return !read_bit(master);
}

static uint8_t read_byte(struct master *master, bool is_last)
{
	unsigned byte = 0;

	set_sda(master, true);
	for (int i = 0; i < 8; i++)
		byte = byte << 1 | read_bit(master);
	write_bit(master, is_last);
	return (uint8_t)byte;
}

/* Gives whether SDA rose, and so whether there was a stop. SCL must be low. */
static bool stop(struct master *master)
{
	set_sda(master, false);
	raise_scl(master);
	set_sda(master, true);
	half_period(master);
	return get_sda(master);
}

static devg_status sda_is_stuck(void)
{
	return devg_error_set(DEVG_ERR_IO, "the I2C data line (SDA) is stuck low");
}

/* Trying a stop on every clock ends the target's transfer at its first 1 bit. */
static bool recover(struct master *master)
{
	for (int i = 0; i < RECOVERY_CLOCKS; i++) {
		lower_scl(master);
		if (stop(master))
			return true;
	}
	return false;
}

static bool start(struct master *master, bool is_repeated)
{
	set_sda(master, true);
	raise_scl(master);
	const bool is_free = get_sda(master) || (!is_repeated && recover(master));

	set_sda(master, !is_free);
	half_period(master);
	lower_scl(master);
	return is_free;
}

static devg_status run_message(struct master *master, const struct devg_i2c_message *message)
{
	const bool reading = message->flags & DEVG_I2C_READ;

	if (!write_byte(master, (uint8_t)(message->address << 1 | reading)))
		return devg_error_set(DEVG_ERR_NO_ACK, "no answer at I2C address 0x%02x",
				      message->address);
	for (unsigned i = 0; i < message->length && !master->timed_out; i++) {
		if (reading)
			message->data[i] = read_byte(master, i + 1 == message->length);
		else if (!write_byte(master, message->data[i]))
			return devg_error_set(DEVG_ERR_NO_ACK,
					      "I2C address 0x%02x did not acknowledge byte %u",
					      message->address, i);
	}
	return DEVG_OK;
}

devg_status disp_i2c_bitbang(const disp_i2c_lines_t *lines, const struct devg_i2c_message *messages,
			     size_t count)
{
	struct master master = { lines, STRETCH_POLLS, false };
	devg_status status = dvg_i2c_check_messages(messages, count);

	if (status)
		return status;
	if (!lines || !lines->set_scl || !lines->set_sda || !lines->get_sda)
		return devg_error_set(DEVG_ERR_INVALID, "the I2C lines lack a function");
	for (size_t i = 0; i < count && !status && !master.timed_out; i++)
		status =
			start(&master, i > 0) ? run_message(&master, &messages[i]) : sda_is_stuck();
	/* A line that stuck on the way reads as acknowledges and zeros: believe none. */
	if (!stop(&master) && !status)
		status = sda_is_stuck();
	if (master.timed_out)
		return devg_error_set(DEVG_ERR_TIMEOUT,
				      "the I2C clock line (SCL) was held low for over %d ms",
				      STRETCH_LIMIT_MS);
	return status;
}
