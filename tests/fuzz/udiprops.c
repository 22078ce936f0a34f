/* SPDX-License-Identifier: MIT */
/* udiprops.txt: the parser alone, and then a driver that is started with those properties. */
#include "tests/fuzz/fuzz.h"
#include "tests/udi-env/rig.h"
#include "udi-adapter/env/props.h"

#include <stdio.h>
#include <stdlib.h>

#define LONGEST_DECLARATION 511

static void count_skipped(void *user, unsigned line, const char *declaration, const char *why)
{
	REQUIRE(line > 0 && *declaration && *why);
	++*(size_t *)user;
}

static size_t size_of(const char *props)
{
	const char *end = props;

	for (; *end; end += strlen(end) + 1)
		REQUIRE(strlen(end) <= LONGEST_DECLARATION && !strpbrk(end, "#\t\r\n") &&
			!strstr(end, "  "));
	return (size_t)(end - props);
}

static void require_same_when_parsed_again(const char *props)
{
	char *text;
	size_t length, skipped = 0;
	FILE *const file = open_memstream(&text, &length);

	REQUIRE(file);
	/* Joining an empty line keeps a final backslash from joining the next. */
	for (const char *at = props; *at; at += strlen(at) + 1)
		fprintf(file, "%s \\\n\n", at);
	fclose(file);
	char *const again = dvg_udi_props_parse(text, count_skipped, &skipped);

	REQUIRE(again && !skipped && size_of(again) == size_of(props));
	REQUIRE(memcmp(again, props, size_of(props)) == 0);
	devg_host_free(again);
	free(text);
}

static void read_declarations(const char *props)
{
	udi_instance_attr_list_t attribute;
	char message[40];

	for (const char *at = NULL; (at = dvg_udi_props_next(props, "message", at));) {
		REQUIRE(dvg_udi_props_message(props, dvg_udi_props_number(&at), message,
					      sizeof(message)));
		REQUIRE(strlen(message) < sizeof(message));
	}
	for (const char *at = NULL; (at = dvg_udi_props_next(props, "device", at));)
		for (dvg_udi_props_skip(&at, 2); *at;)
			REQUIRE(dvg_udi_props_attribute(&at, 0, &attribute) &&
				attribute.attr_length <= UDI_MAX_ATTR_SIZE);
}

static void start_driver(const char *text)
{
	rig_reset();
	rig.driver.properties = text;
	devg_error_set(DEVG_OK, "%s", "");
	REQUIRE(rig_try_open() == DEVG_OK || *devg_error_message());
	rig_close();
}

static bool run(const uint8_t *data, size_t bytes)
{
	char *const text = fuzz_copy_text(data, bytes);
	size_t skipped = 0;
	char *const props = dvg_udi_props_parse(text, count_skipped, &skipped);

	REQUIRE(props);
	require_same_when_parsed_again(props);
	read_declarations(props);
	if (dvg_udi_props_next(props, "child_bind_ops", NULL))
		start_driver(text);
	devg_host_free(props);
	free(text);
	return !skipped;
}

static void make_seeds(fuzz_seed_fn *add)
{
	static const char *const texts[] = {
		RIG_PROPERTIES RIG_DEVICE "name 1\nmessage 1 Rig\nregion 0 type normal\n",
		RIG_PROPERTIES "requires udi 0x101\ninternal_bind_ops 2 1 2 3 2\n"
			       "custom %depth device 1 2 0 ubit32 8 range 8 32 8 end\n",
		"device 1 1 a string x\\_y b array 00ff c boolean T \\\n  d ubit32 4294967295\n"
		"enumerates 1 0 1 2 e ubit32 0x10 # a comment\r\n",
		"message 1 \\m2 and \\m3\\p\\H\\\\\nmessage 2 \\m1\ndisaster_message 3 lost\n",
		"supplier 1\ncontact 2\nrelease 1 1.0\nmodule m\nlocale C\nmulti_parent\n"
		"provides x 0x100 x.h\nsymbols a as b\npio_serialization_limit 2\n",
		NULL,
	};

	fuzz_add_texts(add, texts);
}

const struct fuzz_target fuzz_udiprops = { "udiprops", run, make_seeds };
