/* SPDX-License-Identifier: MIT */
#include "bench/scaling.h"
#include "tests/modes/sample.h"
#include "tests/udi-env/rig.h"

/* ---- Pastes ---- */

static void write_hex(FILE *input, const uint8_t *data, size_t bytes)
{
	for (size_t i = 0; i < bytes; i++)
		fprintf(input, "%02x%c", data[i], i % 16 == 15 ? '\n' : ' ');
}

void write_log(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fprintf(input, "[%5u.%06u] usb 1-1: new device, mem 0xffff%04x\n", i, 7 * i, i);
	write_hex(input, sample_monitor().data, SAMPLE_BLOCK);
}

void write_dumps(FILE *input, unsigned count)
{
	const struct sample sample = sample_television();

	for (unsigned i = 0; i < count; i++) {
		fputs("\nEDID:\n", input);
		write_hex(input, sample.data, sample.bytes);
	}
}

/* Each word has to be tried in every notation. */
void write_near_headers(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fputs("00 ff ff ff ff ff 01 02\n", input);
}

/* An erased flash chip. */
void write_erased(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fprintf(input, "%08x: ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff\n", 16 * i);
}

/* A row with a long prefix, and many lines to hold against it. */
void write_long_prefix(FILE *input, unsigned count)
{
	const struct sample sample = sample_monitor();

	write_hex(input, sample.data, 16);
	fprintf(input, "%*s", (int)count, "");
	write_hex(input, sample.data + 16, 16);
	for (unsigned i = 0; i < count; i++)
		fputs(".\n", input);
}

/* A dump whose first line is long, and which is then repeated. */
void write_repeats(FILE *input, unsigned count)
{
	const struct sample sample = sample_monitor();

	write_hex(input, sample.data, 15);
	fprintf(input, "%*s%02x\n", (int)count * 4000, "", sample.data[15]);
	write_hex(input, sample.data + 16, SAMPLE_BLOCK - 16);
	for (unsigned i = 0; i < count; i++)
		write_hex(input, sample.data, SAMPLE_BLOCK);
}

/* ---- EDIDs ---- */

/* Extensions full of DisplayID's three-byte timings, of which no two are alike. */
void write_distinct_modes(FILE *input, unsigned count)
{
	struct sample sample = sample_monitor();
	char text[256];

	snprintf(text, sizeof(text), "%02x", count);
	sample_put(&sample, 126, text);
	fwrite(sample.data, SAMPLE_BLOCK, 1, input);
	for (unsigned block = 0; block < count; block++) {
		char *end = stpcpy(text, "050075");

		for (unsigned i = 0; i < 39; i++)
			end += sprintf(end, "%02x%02x%02x", block / 128, 100 + block % 128, 40 + i);
		sample = sample_monitor();
		sample_add_displayid(&sample, 0x13, text);
		fwrite(sample.data + SAMPLE_BLOCK, SAMPLE_BLOCK, 1, input);
	}
}

/* ---- udiprops.txt ---- */

void write_declarations(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fprintf(input, "message %u Card %u\ndevice %u 1 pci_device_id ubit32 %u\n", i + 2,
			i, i + 2, i + 0x2000);
	fputs("message 1 Rig\n" RIG_PROPERTIES RIG_DEVICE, input);
}

/* Each names a metalanguage that is declared last. */
void write_bindings(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fputs("parent_bind_ops 3 0 1 1\nchild_bind_ops 3 0 2\n", input);
	fputs("message 1 Rig\nmeta 3 udi_gio\n" RIG_PROPERTIES RIG_DEVICE, input);
}

void write_attributes(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fprintf(input, "custom %%knob%u device 1 1 0 ubit32 1 any end\n", i);
	fputs("message 1 Rig\n" RIG_PROPERTIES RIG_DEVICE, input);
}

/* Message 1 embeds message 2 many times, and so on to one that is empty. */
void write_nested_messages(FILE *input, unsigned count)
{
	for (unsigned number = 1; number < 4; number++) {
		fprintf(input, "message %u ", number);
		for (unsigned i = 0; i < count; i++)
			fprintf(input, "\\m%u", number + 1);
		fputc('\n', input);
	}
	fputs("message 4\n" RIG_PROPERTIES RIG_DEVICE, input);
}

/* ---- PIO lists ---- */

static void write_entry(FILE *input, unsigned op, unsigned size, unsigned operand)
{
	udi_pio_trans_t entry = { (udi_ubit8_t)op, (udi_ubit8_t)size, (udi_ubit16_t)operand };

	fwrite(&entry, sizeof(entry), 1, input);
}

void write_straight_list(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++) {
		write_entry(input, UDI_PIO_ADD_IMM, UDI_PIO_4BYTE, i);
		write_entry(input, UDI_PIO_OUT, UDI_PIO_4BYTE, 0);
	}
	write_entry(input, UDI_PIO_END_IMM, UDI_PIO_2BYTE, 0);
}

void write_branches(FILE *input, unsigned count)
{
	for (unsigned label = 1; label <= count; label++) {
		write_entry(input, UDI_PIO_BRANCH, 0, label);
		write_entry(input, UDI_PIO_LABEL, 0, label);
	}
	write_entry(input, UDI_PIO_END_IMM, UDI_PIO_2BYTE, 0);
}

/* ---- Operator trees ---- */

/* RGB565, whose pixel passes along a chain of nodes that each use the one before. */
void write_chain(FILE *input, unsigned count)
{
	const uint32_t pixel = 9 + count - 1;
	const struct devg_udi_node start[] = {
		{ UDI_GFX_OPERATOR_RGB, { 1, 2, 3 } },
		{ UDI_GFX_OPERATOR_SEG, { pixel, 11, 5 } },
		{ UDI_GFX_OPERATOR_SEG, { pixel, 5, 6 } },
		{ UDI_GFX_OPERATOR_SEG, { pixel, 0, 5 } },
		{ UDI_GFX_OPERATOR_X, { 0 } },
		{ UDI_GFX_OPERATOR_Y, { 0 } },
		{ UDI_GFX_OPERATOR_CONST, { 640 } },
		{ UDI_GFX_OPERATOR_MAD, { 5, 6, 4 } },
		{ UDI_GFX_OPERATOR_BUFFER, { 0, 7, 16 } },
	};

	fwrite(start, sizeof(start), 1, input);
	for (uint32_t node = COUNT(start); node <= pixel; node++) {
		const struct devg_udi_node link = { UDI_GFX_OPERATOR_ADD, { node - 1 } };

		fwrite(&link, sizeof(link), 1, input);
	}
}

/* ---- The memory device ---- */

/* A register in every other page, from the top down. */
void write_rules(FILE *input, unsigned count)
{
	while (count--)
		fprintf(input, "fixed 0x%x 1\n", count * SCALING_RULE_STEP);
}

/* ---- devgctl port ---- */

void write_functions(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fprintf(input, "/* Reads. */\nint get%u(int at)\n{\n\treturn in32(at);\n}\n", i);
}

/* Each starts a list of parameters that is never closed. */
void write_open_brackets(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fputs("get(\n};\n", input);
}

void write_macros(FILE *input, unsigned count)
{
	fputs("CCFLAGS +=", input);
	for (unsigned i = 0; i < count; i++)
		fprintf(input, " -DOPTION_%u=\\\"on\\\" \\\n", i);
}

void write_long_folder(FILE *input, unsigned count)
{
	fputs("EXTRA_INCVPATH = ", input);
	for (unsigned i = 0; i < count; i++)
		fputs("${CPU}/", input);
}

void write_diagnostics(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fprintf(input, "mode.c:%u:9: warning: unused variable\n  int a;\n", i + 1);
}

void write_undefined(FILE *input, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		fprintf(input, "undefined symbol: f%u\n", i);
}

/* Every part of it might be the end of a header's name. */
void write_long_diagnostic(FILE *input, unsigned count)
{
	fputs("mode.c:1: error: ", input);
	for (unsigned i = 0; i < count; i++)
		fputs("a: No such undefined ", input);
}
