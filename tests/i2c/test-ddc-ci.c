/* SPDX-License-Identifier: MIT */
/* DDC/CI, on a clock of the test's own, so that delays are exact and cost no time. */
#include "chips/soft/monitor.h"
#include "tests/support/harness.h"
#include "tools/ddc/features.h"

#include <devg/ddc.h>
#include <stdlib.h>
#include <string.h>

#define MS UINT64_C(1000000)

static uint64_t now_ns;
static struct soft_monitor monitor;
static disp_i2c_lines_t lines;
static uint16_t value, maximum;
static struct ddc_capabilities capabilities;

uint64_t devg_host_time_ns(void)
{
	return now_ns;
}

void devg_host_sleep_ns(uint64_t duration_ns)
{
	now_ns += duration_ns;
}

static devg_status on_wires(void *bus, const struct devg_i2c_message *messages, size_t count)
{
	return disp_i2c_bitbang(bus, messages, count);
}

static void plug(const char *option)
{
	soft_monitor_init(&monitor, NULL, 0);
	lines = soft_monitor_lines(&monitor);
	CHECK_OK(soft_monitor_option(&monitor, option, strlen(option)));
}

static devg_status get_brightness(void)
{
	return devg_ddc_get_feature(on_wires, &lines, 0x10, &value, &maximum);
}

/* A bus that records requests and gives a fixed reply. */
struct script {
	uint8_t request[8], reply[38];
	uint64_t written_ns, read_ns;
	unsigned requests;
};

static devg_status on_script(void *bus, const struct devg_i2c_message *messages, size_t count)
{
	struct script *const script = bus;

	CU_ASSERT_FATAL(count == 1 && messages->address == 0x37);
	if (messages->flags & DEVG_I2C_READ) {
		memcpy(messages->data, script->reply, messages->length);
		script->read_ns = now_ns;
	} else {
		memcpy(script->request, messages->data, messages->length);
		script->written_ns = now_ns;
		script->requests++;
	}
	return DEVG_OK;
}

static void speaks_the_standard_packets_with_its_delays(void)
{
	struct script script = { .reply = { 0x6e, 0x88, 2, 0, 0x10, 0, 0, 100, 0, 50, 0xf2 } };

	CHECK_OK(devg_ddc_get_feature(on_script, &script, 0x10, &value, &maximum));
	CU_ASSERT(memcmp(script.request, "\x51\x82\x01\x10\xac", 5) == 0);
	CU_ASSERT(value == 50 && maximum == 100);
	CHECK_EQUAL(script.read_ns - script.written_ns, 40 * MS);
	CHECK_OK(devg_ddc_set_feature(on_script, &script, 0x10, 0x0132));
	CU_ASSERT(memcmp(script.request, "\x51\x84\x03\x10\x01\x32\x9b", 7) == 0);
	CHECK_EQUAL(script.written_ns - script.read_ns, 50 * MS);
	CHECK_EQUAL(now_ns - script.written_ns, 50 * MS);
	CHECK_FAILS(devg_ddc_get_feature(on_script, &script, 0x12, &value, &maximum),
		    DEVG_ERR_BAD_DATA, "answers another request");
}

static void sets_and_gets_a_feature(void)
{
	plug("ci-busy=0");
	CHECK_OK(devg_ddc_set_feature(on_wires, &lines, 0x10, 33));
	CHECK_OK(get_brightness());
	CU_ASSERT(value == 33 && maximum == 100);
	CHECK_FAILS(devg_ddc_get_feature(on_wires, &lines, 0x87, &value, &maximum),
		    DEVG_ERR_UNSUPPORTED, "no feature 0x87");
}

static void retries_a_bounded_number_of_times(void)
{
	static const struct {
		const char *passing, *lasting;
		devg_status status;
		const char *cause;
	} faults[] = {
		{ "ci-busy=3", "ci-busy", DEVG_ERR_BUSY, "busy" },
		{ "ci-bad-checksum=3", "ci-bad-checksum", DEVG_ERR_BAD_DATA, "wrong checksum" },
		{ "ci-absent=3", "ci-absent", DEVG_ERR_NO_ACK, "does not answer DDC/CI" },
	};

	for (size_t i = 0; i < sizeof(faults) / sizeof(faults[0]); i++) {
		plug(faults[i].passing);
		CHECK_OK(get_brightness());
		CHECK_EQUAL(value, 75);
		plug(faults[i].lasting);
		const uint64_t start_ns = now_ns;

		CHECK_FAILS(get_brightness(), faults[i].status, faults[i].cause);
		CU_ASSERT(now_ns - start_ns < 1000 * MS);
	}
}

static void joins_the_fragments_of_the_capabilities(void)
{
	char text[256];

	plug("ci-bad-checksum=2");
	CHECK_OK(devg_ddc_get_capabilities(on_wires, &lines, text, sizeof(text)));
	CU_ASSERT(ddc_parse_capabilities(text, &capabilities));
	CU_ASSERT_STRING_EQUAL(capabilities.model, "devgkit soft");
	CU_ASSERT_STRING_EQUAL(capabilities.mccs_version, "2.2");
	const size_t length = strlen(text);

	CHECK_OK(devg_ddc_get_capabilities(on_wires, &lines, text, length + 1));
	CHECK_FAILS(devg_ddc_get_capabilities(on_wires, &lines, text, length), DEVG_ERR_NO_MEMORY,
		    "exceed");
	CHECK_EQUAL(text[0], 0);
}

static void parses_sloppy_capabilities(void)
{
	CU_ASSERT(ddc_parse_capabilities("prot(monitor) ACME model(X (2))vcpname(F0(Fan))"
					 "VCP (101214(05 0B)60( 11(01) 12 ) d6",
					 &capabilities));
	CU_ASSERT_STRING_EQUAL(capabilities.model, "X (2)");
	for (int code = 0; code < 256; code++) {
		CHECK_EQUAL(capabilities.has_feature[code],
			    memchr("\x10\x12\x14\x60\xd6", code, 5) != NULL);
		CHECK_EQUAL(capabilities.has_choice[0x60][code], code == 0x11 || code == 0x12);
	}
	CU_ASSERT(!ddc_parse_capabilities("(type(vcp(10)))", &capabilities));
}

static void finds_the_feature_list_after_any_noise(void)
{
	uint64_t seed = 3;

	for (int round = 0; round < 1000; round++) {
		static const char alphabet[] = "()() 01aFvcp\xff";
		char text[80] = "vcp(10)";

		for (size_t i = 7; i < sizeof(text) - 1; i++)
			text[i] = alphabet[test_random(&seed) % (sizeof(alphabet) - 1)];
		CU_ASSERT(ddc_parse_capabilities(text, &capabilities));
		CU_ASSERT(capabilities.has_feature[0x10]);
	}
}

/* A sound reply is believed exactly, and one with any byte altered never is. */
static void believes_only_sound_replies(void)
{
	uint64_t seed = 1;

	for (int round = 0; round < 5000; round++) {
		const uint8_t code = (uint8_t)test_random(&seed);
		struct script script = { .reply = { 0x6e, 0x88, 2, 0, code } };
		uint8_t *const reply = script.reply;

		for (int i = 6; i < 10; i++)
			reply[i] = (uint8_t)test_random(&seed);
		reply[10] = 0x50;
		for (int i = 0; i < 10; i++)
			reply[10] ^= reply[i];
		CHECK_OK(devg_ddc_get_feature(on_script, &script, code, &value, &maximum));
		CHECK_EQUAL(maximum, reply[6] * 256 + reply[7]);
		CHECK_EQUAL(value, reply[8] * 256 + reply[9]);
		reply[test_random(&seed) % 11] ^= (uint8_t)(1 + test_random(&seed) % 255);
		CU_ASSERT(devg_ddc_get_feature(on_script, &script, code, &value, &maximum) < 0);
		CU_ASSERT(script.requests <= 5);
	}
}

/* A monitor that repeats its first fragment must not be read for ever. */
static void random_fragments_end_the_read(void)
{
	uint64_t seed = 2;

	for (int round = 0; round < 2000; round++) {
		const uint8_t length = (uint8_t)(3 + test_random(&seed) % 33);
		struct script script = { .reply = { 0x6e, 0x80 | length, 0xe3, 0, 0 } };
		uint8_t *const reply = script.reply;
		char text[24];

		for (int i = 5; i < 2 + length; i++)
			reply[i] = (uint8_t)test_random(&seed) % 16;
		reply[2 + length] = 0x50;
		for (int i = 0; i < 2 + length; i++)
			reply[2 + length] ^= reply[i];
		const size_t stated = strnlen((char *)reply + 5, length - 3u);
		const bool ends = (length == 3 || stated < length - 3u) && stated < sizeof(text);

		CHECK_EQUAL(!devg_ddc_get_capabilities(on_script, &script, text, sizeof(text)),
			    ends);
		CHECK_EQUAL(strlen(text), ends ? stated : 0);
		CU_ASSERT(script.requests <= 5);
	}
}

TEST_MAIN(TEST(speaks_the_standard_packets_with_its_delays), TEST(sets_and_gets_a_feature),
	  TEST(retries_a_bounded_number_of_times), TEST(joins_the_fragments_of_the_capabilities),
	  TEST(parses_sloppy_capabilities), TEST(finds_the_feature_list_after_any_noise),
	  TEST(believes_only_sound_replies), TEST(random_fragments_end_the_read))
