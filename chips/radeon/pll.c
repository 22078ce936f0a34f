/* SPDX-License-Identifier: MIT */
/* The Radeon's pixel clock: reference * feedback / reference divider / post divider. */
#include "radeon.h"

#define MIN_INPUT_KHZ 400u /* of the phase detector */
#define MAX_INPUT_KHZ 5000u
#define MAX_FEEDBACK 0x7ffu
#define ERRATUM_DELAY_MS 5
#define LOCK_DELAY_MS 50
#define MAX_UPDATE_POLLS 20

/* The BIOS image points to a header, and that to the PLL table, whose unit is 10 kHz. */
#define ROM_HEADER_POINTER 0x48
#define HEADER_PLL_POINTER 0x30
#define PLL_REFERENCE 0x0e
#define PLL_MIN_VCO 0x12
#define PLL_MAX_VCO 0x16

static const struct {
	uint8_t divider, code;
} post_dividers[] = { { 1, 0 }, { 2, 1 }, { 3, 4 }, { 4, 2 }, { 6, 6 }, { 8, 3 }, { 12, 7 } };

static uint32_t rom_word(const uint8_t *rom, size_t bytes, uint32_t offset)
{
	return offset + 2 <= bytes ? rom[offset] | (uint32_t)rom[offset + 1] << 8 : 0;
}

struct radeon_pll_limits radeon_pll_read_limits(const uint8_t *rom, size_t bytes)
{
	const uint32_t header = rom_word(rom, bytes, ROM_HEADER_POINTER);
	const uint32_t table = header ? rom_word(rom, bytes, header + HEADER_PLL_POINTER) : 0;
	const struct radeon_pll_limits found = {
		.reference_khz = 10 * rom_word(rom, bytes, table + PLL_REFERENCE),
		.min_vco_khz = 10 * rom_word(rom, bytes, table + PLL_MIN_VCO),
		.max_vco_khz = 10 * rom_word(rom, bytes, table + PLL_MAX_VCO),
	};

	if (table && found.reference_khz >= 10000 && found.reference_khz <= 50000 &&
	    found.min_vco_khz >= 100000 && found.max_vco_khz >= 2 * found.min_vco_khz)
		return found;
	return (struct radeon_pll_limits){ 27000, 125000, 350000 };
}

static uint32_t gain_for(uint32_t vco_khz)
{
	return vco_khz >= 300000 ? 7 : vco_khz >= 180000 ? 4 : 1;
}

bool radeon_pll_compute(const struct radeon_pll_limits *limits, uint32_t clock_khz,
			struct radeon_pll *pll)
{
	const uint32_t reference_khz = limits->reference_khz;
	uint32_t best_error_khz = clock_khz / 200; /* the half percent that VESA allows */
	bool found = false;

	if (clock_khz > limits->max_vco_khz)
		return false;
	/* Among equals the smallest reference divider wins, as it gives the least jitter. */
	for (uint32_t ref_div = reference_khz / MAX_INPUT_KHZ + 1;
	     ref_div <= reference_khz / MIN_INPUT_KHZ; ref_div++) {
		for (size_t i = 0; i < COUNT(post_dividers); i++) {
			const uint32_t post = post_dividers[i].divider;
			const uint32_t feedback =
				(clock_khz * post * ref_div + reference_khz / 2) / reference_khz;
			const uint32_t vco_khz = reference_khz * feedback / ref_div;
			const uint32_t khz = vco_khz / post;
			const uint32_t error_khz =
				khz > clock_khz ? khz - clock_khz : clock_khz - khz;

			if (feedback > MAX_FEEDBACK || vco_khz < limits->min_vco_khz ||
			    vco_khz > limits->max_vco_khz || error_khz >= best_error_khz)
				continue;
			best_error_khz = error_khz;
			pll->ref_div = (pll->ref_div & ~PPLL_REF_DIV_MASK) | ref_div;
			pll->div_3 = feedback | (uint32_t)post_dividers[i].code << 16;
			pll->control &= ~(PPLL_CNTL_GAIN(7) | PPLL_CNTL_RESET | PPLL_CNTL_SLEEP |
					  PPLL_CNTL_ATOMIC);
			pll->control |= PPLL_CNTL_GAIN(gain_for(vco_khz));
			found = true;
		}
	}
	pll->source |= VCLK_ECP_CNTL_FROM_PPLL;
	pll->select = CLOCK_CNTL_INDEX_DIV_SEL;
	return found;
}

/* The RV100 can hang if another access follows one to the PLL too soon. */
static uint32_t read_data(uintptr_t registers)
{
	const uint32_t value = in32(registers + CLOCK_CNTL_DATA);

	disp_delay(ERRATUM_DELAY_MS);
	return value;
}

static uint32_t read_pll(uintptr_t registers, uint32_t select, uint32_t index)
{
	out32(registers + CLOCK_CNTL_INDEX, select | index);
	return read_data(registers);
}

static void write_pll(uintptr_t registers, uint32_t select, uint32_t index, uint32_t value)
{
	out32(registers + CLOCK_CNTL_INDEX, select | CLOCK_CNTL_INDEX_WRITE | index);
	out32(registers + CLOCK_CNTL_DATA, value);
	disp_delay(ERRATUM_DELAY_MS);
}

void radeon_pll_save(uintptr_t registers, struct radeon_pll *pll)
{
	pll->select = in32(registers + CLOCK_CNTL_INDEX) & CLOCK_CNTL_INDEX_DIV_SEL;
	pll->control = read_pll(registers, pll->select, PPLL_CNTL);
	pll->ref_div = read_pll(registers, pll->select, PPLL_REF_DIV) & ~PPLL_REF_DIV_UPDATE;
	pll->div_3 = read_pll(registers, pll->select, PPLL_DIV_3);
	pll->source = read_pll(registers, pll->select, VCLK_ECP_CNTL);
	pll->htotal = read_pll(registers, pll->select, HTOTAL_CNTL);
}

/* The CRTC runs from the bus clock until the PLL has locked. */
void radeon_pll_load(uintptr_t registers, const struct radeon_pll *pll)
{
	const uint32_t select = pll->select;

	write_pll(registers, select, VCLK_ECP_CNTL, pll->source & ~VCLK_ECP_CNTL_FROM_PPLL);
	write_pll(registers, select, PPLL_CNTL, pll->control | PPLL_CNTL_RESET | PPLL_CNTL_ATOMIC);
	write_pll(registers, select, PPLL_DIV_3, pll->div_3);
	write_pll(registers, select, PPLL_REF_DIV, pll->ref_div | PPLL_REF_DIV_UPDATE);
	for (int i = 0; i < MAX_UPDATE_POLLS; i++)
		if (!(read_data(registers) & PPLL_REF_DIV_UPDATE))
			break;
	write_pll(registers, select, HTOTAL_CNTL, pll->htotal);
	write_pll(registers, select, PPLL_CNTL, pll->control);
	disp_delay(LOCK_DELAY_MS);
	write_pll(registers, select, VCLK_ECP_CNTL, pll->source);
}
