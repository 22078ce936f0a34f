/* SPDX-License-Identifier: MIT */
/*
 * Drivers set up power chips and HDMI transmitters over I2C, and give up if one is silent. So every
 * address but the monitor's acknowledges, and acts like the commonest kind of chip: the first byte
 * written selects a register, and further bytes go to or come from successive ones.
 */
#include "compat/qnx/i2c-bus.h"

#include "chips/soft/monitor.h"

#define ADDRESSES 128
#define REGISTERS 256
#define SEGMENT_ADDRESS 0x30
#define DDC_CI_ADDRESS 0x37
#define EDID_ADDRESS 0x50

enum occupant {
	REGISTER_CHIP,
	MONITOR,
	NOTHING
};

struct chip {
	enum occupant occupant;
	uint8_t selected;
	uint8_t values[REGISTERS];
	bool fixed[REGISTERS], touched[REGISTERS];
	bool just_selected; /* the last message was a register number alone */
};

struct dvg_qnx_bus {
	struct soft_monitor monitor;
	uint8_t segment; /* holds only until a stop, so it is sent again with each message */
	struct chip chips[ADDRESSES];
};

static bool take_number(const char **text, unsigned long limit, uint8_t *number)
{
	char *end;

	if (**text < '0' || **text > '9')
		return false;
	const unsigned long value = strtoul(*text, &end, 0);

	*text = end;
	*number = (uint8_t)value;
	return value < limit;
}

static bool take_word(const char **text, const char *word)
{
	const bool found = strncmp(*text, word, strlen(word)) == 0;

	*text += found ? strlen(word) : 0;
	return found;
}

/* ADDRESS=absent or ADDRESS:REGISTER=VALUE */
static bool take_preset(struct dvg_qnx_bus *bus, const char **text)
{
	uint8_t address, index;

	if (!take_number(text, ADDRESSES, &address))
		return false;
	struct chip *const chip = &bus->chips[address];

	chip->occupant = take_word(text, "=absent") ? NOTHING : REGISTER_CHIP;
	if (chip->occupant == REGISTER_CHIP) {
		if (!take_word(text, ":") || !take_number(text, REGISTERS, &index) ||
		    !take_word(text, "=") ||
		    !take_number(text, UINT8_MAX + 1, &chip->values[index]))
			return false;
		chip->fixed[index] = true;
	}
	return !**text || take_word(text, ",");
}

struct dvg_qnx_bus *dvg_qnx_bus_create(const char *presets)
{
	struct dvg_qnx_bus *const bus = calloc(1, sizeof(*bus));

	if (!bus) {
		devg_error_set(DEVG_ERR_NO_MEMORY, "out of memory");
		return NULL;
	}
	bus->chips[SEGMENT_ADDRESS].occupant = MONITOR;
	bus->chips[DDC_CI_ADDRESS].occupant = MONITOR;
	bus->chips[EDID_ADDRESS].occupant = MONITOR;
	while (presets && *presets) {
		const char *const start = presets;

		if (!take_preset(bus, &presets)) {
			devg_error_set(DEVG_ERR_INVALID,
				       "DEVG_QNX_I2C: '%.*s' is neither ADDRESS:REGISTER=VALUE nor "
				       "ADDRESS=absent",
				       (int)DVG_MIN(strcspn(start, ","), 40), start);
			free(bus);
			return NULL;
		}
	}
	return bus;
}

void dvg_qnx_bus_plug(struct dvg_qnx_bus *bus)
{
	size_t bytes;
	const uint8_t *const edid = disp_monitor_edid(NULL, &bytes);

	soft_monitor_init(&bus->monitor, edid, bytes);
	bus->segment = 0;
}

static bool ask_monitor(struct dvg_qnx_bus *bus, const struct devg_i2c_message *message)
{
	const disp_i2c_lines_t lines = soft_monitor_lines(&bus->monitor);
	const struct devg_i2c_message pair[] = { { SEGMENT_ADDRESS, 0, 1, &bus->segment },
						 *message };

	if (message->address == SEGMENT_ADDRESS && !message->flags && message->length)
		bus->segment = message->data[0];
	if (message->address == EDID_ADDRESS && bus->segment)
		return disp_i2c_bitbang(&lines, pair, 2) == DEVG_OK;
	return disp_i2c_bitbang(&lines, message, 1) == DEVG_OK;
}

static void write_chip(struct chip *chip, const struct devg_i2c_message *message)
{
	for (size_t i = 0; i < message->length; i++) {
		if (i == 0) {
			chip->selected = message->data[0];
			continue;
		}
		if (!chip->fixed[chip->selected])
			chip->values[chip->selected] = message->data[i];
		chip->touched[chip->selected++] = true;
	}
}

static void read_chip(struct chip *chip, const struct devg_i2c_message *message, bool stop)
{
	/* Some bus drivers take the register from the buffer of such a read, and select it. */
	if (!stop && !chip->just_selected && message->length)
		chip->selected = message->data[0];
	if (!chip->fixed[chip->selected] && !chip->touched[chip->selected])
		disp_log(NULL, DEVG_LOG_INFO,
			 "simulated I2C: 0x%02x:0x%02x reads 0, unless DEVG_QNX_I2C presets it",
			 message->address, chip->selected);
	chip->touched[chip->selected] = true;
	for (size_t i = 0; i < message->length; i++)
		message->data[i] = chip->values[chip->selected++];
}

bool dvg_qnx_bus_transfer(struct dvg_qnx_bus *bus, const struct devg_i2c_message *message,
			  bool stop)
{
	struct chip *const chip = &bus->chips[message->address];
	const bool answered = chip->occupant == REGISTER_CHIP ||
			      (chip->occupant == MONITOR && ask_monitor(bus, message));
	const bool is_read = message->flags & DEVG_I2C_READ;

	if (chip->occupant == REGISTER_CHIP && is_read)
		read_chip(chip, message, stop);
	else if (chip->occupant == REGISTER_CHIP)
		write_chip(chip, message);
	chip->just_selected = !is_read && message->length == 1;
	if (stop || !answered)
		bus->segment = 0;
	return answered;
}
