/* SPDX-License-Identifier: MIT */
/* A monitor that says anything. The first byte picks the request, and the rest answers it. */
#include "base/util.h"
#include "tests/fuzz/fuzz.h"
#include "tests/modes/sample.h"
#include "tools/ddc/features.h"

#include <devg/ddc.h>
#include <stdlib.h>
#include <string.h>

#define CI_ADDRESS 0x37
#define EDID_ADDRESS 0x50
#define SEGMENT_ADDRESS 0x30
#define BRIGHTNESS 0x10
#define FRAGMENT_BYTES 32
#define MOST_TRANSFERS 100000

enum request {
	FEATURE,
	CAPABILITIES,
	CAPABILITIES_TEXT, /* the string itself, without packets */
	EDID,
	REQUEST_COUNT
};

/* Each transfer takes a byte of `script` that says how it goes. */
enum outcome {
	SOUND,
	GARBLED,
	NO_ACK,
	UNSUPPORTED,
	OUTCOME_COUNT
};

struct monitor {
	struct fuzz_input script;
	struct fuzz_input eeprom;
	size_t transfers;
	uint8_t reply[2 + 3 + FRAGMENT_BYTES + 1];
};

/* A reply in the script is a length and a payload. */
static void answer_ci(struct monitor *monitor, const struct devg_i2c_message *message)
{
	uint8_t *const packet = monitor->reply;
	const size_t length = fuzz_take(&monitor->script, 1) % (sizeof(monitor->reply) - 2);

	packet[0] = 0x6e;
	packet[1] = (uint8_t)(0x80 | length);
	fuzz_take_bytes(&monitor->script, packet + 2, length);
	packet[2 + length] = 0x50;
	for (size_t i = 0; i < 2 + length; i++)
		packet[2 + length] ^= packet[i];
	REQUIRE(message->length <= sizeof(monitor->reply));
	memcpy(message->data, packet, message->length);
}

static void answer_edid(const struct monitor *monitor, size_t offset,
			const struct devg_i2c_message *message)
{
	for (size_t i = 0; i < message->length; i++)
		message->data[i] = offset + i < monitor->eeprom.bytes ?
					   monitor->eeprom.data[offset + i] :
					   0xff;
}

static devg_status transfer(void *bus, const struct devg_i2c_message *messages, size_t count)
{
	struct monitor *const monitor = bus;
	const uint32_t outcome = fuzz_take(&monitor->script, 1);
	size_t offset = 0;

	REQUIRE(++monitor->transfers < MOST_TRANSFERS);
	if (outcome % OUTCOME_COUNT >= NO_ACK)
		return devg_error_set(outcome % OUTCOME_COUNT == NO_ACK ? DEVG_ERR_NO_ACK :
									  DEVG_ERR_UNSUPPORTED,
				      "the bus failed");
	for (const struct devg_i2c_message *message = messages; count--; message++) {
		if (!(message->flags & DEVG_I2C_READ)) {
			/* More than an offset would change the EEPROM. */
			REQUIRE(message->address == CI_ADDRESS || message->length == 1);
			offset += (size_t)message->data[0]
				  << (message->address == SEGMENT_ADDRESS ? 8 : 0);
			continue;
		}
		if (message->address == EDID_ADDRESS)
			answer_edid(monitor, offset, message);
		else
			answer_ci(monitor, message);
		if (outcome % OUTCOME_COUNT == GARBLED)
			message->data[outcome / OUTCOME_COUNT % message->length] ^= 0x21;
	}
	return DEVG_OK;
}

static bool get_feature(struct monitor *monitor)
{
	const uint8_t *const payload = monitor->reply + 2;
	uint16_t value, maximum;

	if (devg_ddc_get_feature(transfer, monitor, BRIGHTNESS, &value, &maximum))
		return false;
	REQUIRE(payload[0] == 0x02 && payload[1] == 0 && payload[2] == BRIGHTNESS);
	REQUIRE(maximum == payload[4] * 256 + payload[5] && value == payload[6] * 256 + payload[7]);
	return true;
}

static bool parse_capabilities(const char *text)
{
	static struct ddc_capabilities capabilities;
	const bool has_list = ddc_parse_capabilities(text, &capabilities);

	REQUIRE(strstr(text, capabilities.type) && strstr(text, capabilities.model) &&
		strstr(text, capabilities.mccs_version));
	REQUIRE(has_list ? strcasestr(text, "vcp") != NULL :
			   !memchr(capabilities.has_feature, true, 256));
	return has_list;
}

static bool get_capabilities(struct monitor *monitor)
{
	const size_t capacity = fuzz_take(&monitor->script, 1) * 4 + 1;
	char *const text = malloc(capacity);

	REQUIRE(text);
	memset(text, 'x', capacity);
	const devg_status status = devg_ddc_get_capabilities(transfer, monitor, text, capacity);

	REQUIRE(status ? !*text : memchr(text, '\0', capacity) != NULL);
	const bool has_list = parse_capabilities(text);

	free(text);
	return has_list;
}

/* After the room and the script's length come the script and the EEPROM. */
static bool read_edid(struct monitor *monitor)
{
	const size_t capacity = (size_t)fuzz_take(&monitor->script, 1) * SAMPLE_BLOCK / 2;
	const size_t wanted = fuzz_take(&monitor->script, 1);
	const size_t script_bytes = DVG_MIN(wanted, monitor->script.bytes);
	uint8_t *const edid = malloc(capacity ? capacity : 1);
	size_t bytes;

	monitor->eeprom = (struct fuzz_input){ monitor->script.data + script_bytes,
					       monitor->script.bytes - script_bytes };
	monitor->script.bytes = script_bytes;
	const devg_status status = devg_ddc_read_edid(transfer, monitor, edid, capacity, &bytes);

	REQUIRE(status || (bytes && bytes % SAMPLE_BLOCK == 0 && bytes <= capacity));
	REQUIRE(status || script_bytes ||
		memcmp(edid, monitor->eeprom.data, DVG_MIN(bytes, monitor->eeprom.bytes)) == 0);
	free(edid);
	return !status;
}

static bool run(const uint8_t *data, size_t bytes)
{
	struct monitor monitor = { .script = { data, bytes } };
	const enum request request = fuzz_take(&monitor.script, 1) % REQUEST_COUNT;

	if (request == FEATURE)
		return get_feature(&monitor);
	if (request != CAPABILITIES_TEXT)
		return request == EDID ? read_edid(&monitor) : get_capabilities(&monitor);
	char *const text = fuzz_copy_text(monitor.script.data, monitor.script.bytes);
	const bool has_list = parse_capabilities(text);

	free(text);
	return has_list;
}

static void make_seeds(fuzz_seed_fn *add)
{
	static const uint8_t feature[] = { FEATURE,    SOUND, SOUND, 8,	  0x02, 0,
					   BRIGHTNESS, 0,     0,     100, 0,	50 };
	static const uint8_t fragments[] = { CAPABILITIES, 64, /* the room */
					     SOUND,	   SOUND, 7,   0xe3, 0, 0,
					     'v',	   'c',	  'p', '(', /* from offset 0 */
					     SOUND,	   SOUND, 6,   0xe3, 0, 4,
					     '1',	   '0',	  ')', /* from offset 4 */
					     SOUND,	   SOUND, 3,   0xe3, 0, 7 };
	static const char text[] = "\2(prot(monitor)type(LCD)model(Sample)cmds(01 02 F3)"
				   "vcp(02 1012 14(05 08 0B) 60(0F 11) D6(01 04))mccs_ver(2.2))";
	const struct sample sample = sample_television();
	uint8_t edid[3 + 4 + sizeof(sample.data)] = { EDID, 16, 4, NO_ACK, SOUND, GARBLED, SOUND };

	add(feature, sizeof(feature));
	add(fragments, sizeof(fragments));
	add(text, strlen(text));
	memcpy(edid + 7, sample.data, sample.bytes);
	add(edid, 7 + sample.bytes);
}

const struct fuzz_target fuzz_ddc = { "ddc", run, make_seeds };
