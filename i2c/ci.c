/* SPDX-License-Identifier: MIT */
/* DDC/CI. A packet is its sender's id, a length, the payload and an XOR checksum. */
#include <devg/ddc.h>
#include <devg/host.h>
#include <string.h>

#define CI_ADDRESS 0x37
#define MONITOR_ID 0x6e
#define HOST_ID 0x51
#define HOST_CHECKSUM_ID 0x50 /* stands for the receiver in the checksum of a reply */
#define LENGTH_FLAG 0x80
#define FRAME_BYTES 3
#define FRAGMENT_HEADER_BYTES 3
#define LONGEST_PAYLOAD (FRAGMENT_HEADER_BYTES + 32)

#define GET_FEATURE 0x01
#define FEATURE_REPLY 0x02
#define SET_FEATURE 0x03
#define CAPABILITIES_REPLY 0xe3
#define GET_CAPABILITIES 0xf3

#define FEATURE_REPLY_BYTES 8
#define GET_DELAY_MS 40
#define DELAY_MS 50 /* after any other request, and between a reply and the next request */
#define TRIES 4

struct exchange {
	devg_i2c_transfer_fn *transfer;
	void *bus;
	uint8_t request[4], request_bytes;
	uint8_t delay_ms;
	/* NULL for a request that has no reply. */
	bool (*is_answer)(const struct exchange *exchange);
	uint8_t longest_reply;
	uint8_t reply[LONGEST_PAYLOAD], reply_bytes;
};

static void sleep_ms(unsigned duration_ms)
{
	devg_host_sleep_ns(duration_ms * UINT64_C(1000000));
}

static uint8_t checksum(uint8_t sum, const uint8_t *bytes, size_t count)
{
	while (count--)
		sum ^= *bytes++;
	return sum;
}

static uint16_t word_at(const uint8_t *bytes)
{
	return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static devg_status send_request(const struct exchange *exchange)
{
	const uint8_t length = exchange->request_bytes;
	uint8_t packet[FRAME_BYTES + sizeof(exchange->request)] = { HOST_ID, LENGTH_FLAG | length };
	const struct devg_i2c_message message = { CI_ADDRESS, 0, FRAME_BYTES + length, packet };

	memcpy(packet + 2, exchange->request, length);
	packet[2 + length] = checksum(MONITOR_ID, packet, 2u + length);
	return exchange->transfer(exchange->bus, &message, 1);
}

static devg_status garbled(const char *how)
{
	return devg_error_set(DEVG_ERR_BAD_DATA, "the monitor's DDC/CI reply %s", how);
}

static devg_status receive_reply(struct exchange *exchange)
{
	uint8_t packet[FRAME_BYTES + LONGEST_PAYLOAD] = { 0 };
	const struct devg_i2c_message message = { CI_ADDRESS, DEVG_I2C_READ,
						  FRAME_BYTES + exchange->longest_reply, packet };
	const devg_status status = exchange->transfer(exchange->bus, &message, 1);
	const uint8_t length = packet[1] & (uint8_t)~LENGTH_FLAG;

	if (status)
		return status;
	if (packet[0] != MONITOR_ID || length > exchange->longest_reply)
		return garbled("is not a packet");
	if (checksum(HOST_CHECKSUM_ID, packet, FRAME_BYTES + length))
		return garbled("has a wrong checksum");
	if (!length)
		return devg_error_set(DEVG_ERR_BUSY, "the monitor gives only empty DDC/CI replies: "
						     "it is busy, or does not know the request");
	memcpy(exchange->reply, packet + 2, length);
	exchange->reply_bytes = length;
	return exchange->is_answer(exchange) ? DEVG_OK : garbled("answers another request");
}

/* Many monitors are slower than the standard allows, so each try waits longer than the last. */
static devg_status run(struct exchange *exchange)
{
	devg_status status = DEVG_OK;

	if (!exchange->transfer)
		return devg_error_set(DEVG_ERR_INVALID, "DDC/CI needs a transfer function");
	for (unsigned tries = 1; tries <= TRIES; tries++) {
		status = send_request(exchange);
		if (status == DEVG_ERR_UNSUPPORTED || status == DEVG_ERR_PERMISSION)
			return status;
		sleep_ms(exchange->delay_ms * tries);
		if (!status && exchange->is_answer) {
			status = receive_reply(exchange);
			sleep_ms(DELAY_MS);
		}
		if (!status)
			return DEVG_OK;
	}
	if (status == DEVG_ERR_NO_ACK)
		return devg_error_set(status, "the monitor does not answer DDC/CI, which its menu "
					      "may have turned off");
	return status;
}

/* The reply is: opcode, result, code, type, maximum, value. Some zero the code in a refusal. */
static bool is_feature_reply(const struct exchange *exchange)
{
	const uint8_t *const reply = exchange->reply;

	return exchange->reply_bytes == FEATURE_REPLY_BYTES && reply[0] == FEATURE_REPLY &&
	       (reply[2] == exchange->request[1] || (reply[1] && !reply[2]));
}

devg_status devg_ddc_get_feature(devg_i2c_transfer_fn *transfer, void *bus, uint8_t code,
				 uint16_t *value, uint16_t *maximum)
{
	struct exchange exchange = { .transfer = transfer,
				     .bus = bus,
				     .request = { GET_FEATURE, code },
				     .request_bytes = 2,
				     .delay_ms = GET_DELAY_MS,
				     .is_answer = is_feature_reply,
				     .longest_reply = FEATURE_REPLY_BYTES };

	if (!value || !maximum)
		return devg_error_set(DEVG_ERR_INVALID, "no place for the feature's value");
	const devg_status status = run(&exchange);

	if (status)
		return status;
	if (exchange.reply[1])
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "the monitor has no feature 0x%02x",
				      code);
	*maximum = word_at(exchange.reply + 4);
	*value = word_at(exchange.reply + 6);
	return DEVG_OK;
}

devg_status devg_ddc_set_feature(devg_i2c_transfer_fn *transfer, void *bus, uint8_t code,
				 uint16_t value)
{
	struct exchange exchange = { .transfer = transfer,
				     .bus = bus,
				     .request = { SET_FEATURE, code, (uint8_t)(value >> 8),
						  (uint8_t)value },
				     .request_bytes = 4,
				     .delay_ms = DELAY_MS };

	return run(&exchange);
}

static bool is_fragment(const struct exchange *exchange)
{
	return exchange->reply_bytes >= FRAGMENT_HEADER_BYTES &&
	       exchange->reply[0] == CAPABILITIES_REPLY &&
	       word_at(exchange->reply + 1) == word_at(exchange->request + 1);
}

/* The string ends with an empty fragment or, from some monitors, with a NUL. */
static devg_status read_fragments(struct exchange *exchange, char *text, size_t capacity)
{
	for (size_t offset = 0;;) {
		exchange->request[1] = (uint8_t)(offset >> 8);
		exchange->request[2] = (uint8_t)offset;
		const devg_status status = run(exchange);

		if (status || exchange->reply_bytes == FRAGMENT_HEADER_BYTES) {
			text[offset] = '\0';
			return status;
		}
		for (unsigned i = FRAGMENT_HEADER_BYTES; i < exchange->reply_bytes; i++) {
			text[offset] = (char)exchange->reply[i];
			if (!text[offset])
				return DEVG_OK;
			if (++offset == capacity || offset > UINT16_MAX)
				return devg_error_set(DEVG_ERR_NO_MEMORY,
						      "the monitor's capabilities exceed %zu bytes",
						      offset - 1);
		}
	}
}

devg_status devg_ddc_get_capabilities(devg_i2c_transfer_fn *transfer, void *bus, char *text,
				      size_t capacity)
{
	struct exchange exchange = { .transfer = transfer,
				     .bus = bus,
				     .request = { GET_CAPABILITIES },
				     .request_bytes = 3,
				     .delay_ms = DELAY_MS,
				     .is_answer = is_fragment,
				     .longest_reply = LONGEST_PAYLOAD };

	if (!text || !capacity)
		return devg_error_set(DEVG_ERR_INVALID, "no room for the capabilities");
	const devg_status status = read_fragments(&exchange, text, capacity);

	if (status)
		text[0] = '\0';
	return status;
}
