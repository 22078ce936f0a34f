/* SPDX-License-Identifier: MIT */
/* The kernels for ARM, 32-bit and 64-bit. Most work on 16 pixels, a channel to a vector. */
#include "layers/simd.h"

#ifdef DVG_SIMD_NEON

#include "layers/blend.h"
#include "layers/convert.h"
#include "layers/pixel.h"

#include <arm_neon.h>

#define INLINE static inline __attribute__((always_inline))
#define STEP 16

/* A loop over channels must unroll, or their vectors end up in memory. */
#define UNROLLED _Pragma("GCC unroll 4")

enum channel {
	B,
	G,
	R,
	A,
	CHANNELS
};

typedef uint8x16_t bytes;
typedef uint8x16x4_t channels;

/* 16 words. */
struct wide {
	uint16x8_t low, high;
};

INLINE bytes all(uint32_t value)
{
	return vdupq_n_u8((uint8_t)value);
}

INLINE struct wide product(bytes a, bytes b)
{
	return (struct wide){ vmull_u8(vget_low_u8(a), vget_low_u8(b)),
			      vmull_u8(vget_high_u8(a), vget_high_u8(b)) };
}

INLINE struct wide add_product(struct wide sum, bytes a, bytes b)
{
	return (struct wide){ vmlal_u8(sum.low, vget_low_u8(a), vget_low_u8(b)),
			      vmlal_u8(sum.high, vget_high_u8(a), vget_high_u8(b)) };
}

/* Rounds to the nearest, for sums of up to 255 * 255. */
INLINE bytes div255(struct wide sum)
{
	return vcombine_u8(vraddhn_u16(sum.low, vrshrq_n_u16(sum.low, 8)),
			   vraddhn_u16(sum.high, vrshrq_n_u16(sum.high, 8)));
}

INLINE bytes mul255(bytes a, bytes b)
{
	return div255(product(a, b));
}

/* ---- Decoding ---- */

/* The top 5 bits of each byte, repeated to make 8. */
INLINE bytes expand5(bytes top)
{
	return vsriq_n_u8(top, top, 5);
}

INLINE channels decode_565(const uint8_t *in)
{
	const uint8x16x2_t halves = vld2q_u8(in);
	const bytes green = vsriq_n_u8(vshlq_n_u8(halves.val[1], 5), halves.val[0], 3);

	return (channels){ { expand5(vshlq_n_u8(halves.val[0], 3)), vsriq_n_u8(green, green, 6),
			     expand5(halves.val[1]), all(255) } };
}

INLINE channels decode_1555(const uint8_t *in)
{
	const uint8x16x2_t halves = vld2q_u8(in);
	const bytes green = vsriq_n_u8(vshlq_n_u8(halves.val[1], 6), halves.val[0], 2);

	return (channels){ { expand5(vshlq_n_u8(halves.val[0], 3)), expand5(green),
			     expand5(vshlq_n_u8(halves.val[1], 1)),
			     vtstq_u8(halves.val[1], all(0x80)) } };
}

INLINE channels decode_888(const uint8_t *in)
{
	const uint8x16x3_t color = vld3q_u8(in);

	return (channels){ { color.val[B], color.val[G], color.val[R], all(255) } };
}

INLINE channels decode_8(const uint8_t *in)
{
	const bytes value = vld1q_u8(in);

	return (channels){ { value, value, value, value } };
}

static size_t copy_32(uint8_t *out, const uint8_t *in, size_t count, uint32_t alpha)
{
	const bytes fill = vreinterpretq_u8_u32(vdupq_n_u32(alpha));
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		UNROLLED
		for (size_t part = 0; part < 4; part++)
			vst1q_u8(out + 4 * i + 16 * part,
				 vorrq_u8(vld1q_u8(in + 4 * i + 16 * part), fill));
	}
	return i;
}

#ifndef DEVG_WITHOUT_YUV

/* sample * gain >> 8. The instruction doubles its product and keeps the high half. */
INLINE int16x8_t gained(uint8x8_t sample, int16_t gain)
{
	return vqdmulhq_n_s16(vreinterpretq_s16_u16(vshll_n_u8(sample, 7)), gain);
}

INLINE uint8x8_t yuv_channel(int16x8_t sum, int16_t offset)
{
	return vqshrun_n_s16(vaddq_s16(sum, vdupq_n_s16(offset)), DVG_YUV_FRACTION_BITS);
}

INLINE uint8x8x4_t from_yuv(uint8x8_t y, uint8x8_t u, uint8x8_t v, uint8x8_t alpha)
{
	const int16x8_t luma = gained(y, DVG_YUV_Y_GAIN);
	const int16x8_t not_green =
		vaddq_s16(gained(u, DVG_YUV_U_TO_GREEN), gained(v, DVG_YUV_V_TO_GREEN));

	return (uint8x8x4_t){ {
		yuv_channel(vaddq_s16(luma, gained(u, DVG_YUV_U_TO_BLUE)), DVG_YUV_BLUE_OFFSET),
		yuv_channel(vsubq_s16(luma, not_green), DVG_YUV_GREEN_OFFSET),
		yuv_channel(vaddq_s16(luma, gained(v, DVG_YUV_V_TO_RED)), DVG_YUV_RED_OFFSET),
		alpha,
	} };
}

/* The even and the odd pixels of 16, which share their chroma. */
INLINE channels from_yuv_pairs(uint8x8_t even_y, uint8x8_t odd_y, uint8x8_t u, uint8x8_t v)
{
	const uint8x8x4_t even = from_yuv(even_y, u, v, u), odd = from_yuv(odd_y, u, v, u);
	channels result;

	UNROLLED
	for (int c = B; c <= R; c++) {
		const uint8x8x2_t zipped = vzip_u8(even.val[c], odd.val[c]);

		result.val[c] = vcombine_u8(zipped.val[0], zipped.val[1]);
	}
	result.val[A] = all(255);
	return result;
}

INLINE channels decode_packed(const uint8_t *in, int y, int u, int v)
{
	const uint8x8x4_t samples = vld4_u8(in);

	return from_yuv_pairs(samples.val[y], samples.val[y + 2], samples.val[u], samples.val[v]);
}

INLINE channels decode_planar(const uint8_t *y, uint8x8_t u, uint8x8_t v)
{
	const uint8x8x2_t luma = vld2_u8(y);

	return from_yuv_pairs(luma.val[0], luma.val[1], u, v);
}

INLINE channels decode_nv12(const uint8_t *y, const uint8_t *uv)
{
	const uint8x8x2_t chroma = vld2_u8(uv);

	return decode_planar(y, chroma.val[0], chroma.val[1]);
}

/* Four samples, each twice. */
INLINE uint8x8_t doubled(const uint8_t *in)
{
	const uint8x8_t samples = vreinterpret_u8_u32(vdup_n_u32(dvg_pixel_get(in, 0)));

	return vzip_u8(samples, samples).val[0];
}

static size_t decode_ayuv(uint8_t *out, const uint8_t *in, size_t count)
{
	size_t i = 0;

	for (; i + STEP / 2 <= count; i += STEP / 2) {
		const uint8x8x4_t vuya = vld4_u8(in + 4 * i);

		vst4_u8(out + 4 * i, from_yuv(vuya.val[2], vuya.val[1], vuya.val[0], vuya.val[3]));
	}
	return i;
}

#endif

/* Stores what an expression in `i` gives for each 16 pixels, and returns. */
#define DECODE_EACH(expression)                    \
	for (; i + STEP <= count; i += STEP)       \
		vst4q_u8(out + 4 * i, expression); \
	return i

static size_t decode(uint8_t *out, const struct dvg_row *source, size_t count)
{
	const struct dvg_row row = *source;
	size_t i = 0;

	switch (row.format) {
	case DEVG_FORMAT_XRGB8888:
		return copy_32(out, row.pixels, count, DVG_OPAQUE);
	case DEVG_FORMAT_ARGB8888:
		return copy_32(out, row.pixels, count, 0);
	case DEVG_FORMAT_RGB888:
		DECODE_EACH(decode_888(row.pixels + 3 * i));
	case DEVG_FORMAT_RGB565:
		DECODE_EACH(decode_565(row.pixels + 2 * i));
	case DEVG_FORMAT_ARGB1555:
		DECODE_EACH(decode_1555(row.pixels + 2 * i));
#ifndef DEVG_WITHOUT_YUV
	case DEVG_FORMAT_YUY2:
		DECODE_EACH(decode_packed(row.pixels + 2 * i, 0, 1, 3));
	case DEVG_FORMAT_UYVY:
		DECODE_EACH(decode_packed(row.pixels + 2 * i, 1, 0, 2));
	case DEVG_FORMAT_YVYU:
		DECODE_EACH(decode_packed(row.pixels + 2 * i, 0, 3, 1));
	case DEVG_FORMAT_VYUY:
		DECODE_EACH(decode_packed(row.pixels + 2 * i, 1, 2, 0));
	case DEVG_FORMAT_AYUV:
		return decode_ayuv(out, row.pixels, count);
	case DEVG_FORMAT_NV12:
		DECODE_EACH(decode_nv12(row.y + i, row.u + i));
	case DEVG_FORMAT_YUV420:
	case DEVG_FORMAT_YUV422:
		DECODE_EACH(
			decode_planar(row.y + i, vld1_u8(row.u + i / 2), vld1_u8(row.v + i / 2)));
	case DEVG_FORMAT_YUV410:
		DECODE_EACH(
			decode_planar(row.y + i, doubled(row.u + i / 4), doubled(row.v + i / 4)));
#endif
	default:
		if (row.palette)
			return 0;
		DECODE_EACH(decode_8(row.pixels + i));
	}
}

/* ---- Colour ---- */

/* One channel of four pixels: `own` is its colour difference, and the rest turn the hue. */
INLINE uint16x4_t adjust_half(const struct dvg_adjustment *by, int16x4_t luma, int16x4_t own,
			      int16x4_t red, int16_t red_turn, int16x4_t blue, int16_t blue_turn)
{
	const int32x4_t turned = vmlal_n_s16(vmull_n_s16(red, red_turn), blue, blue_turn);
	int32x4_t sum = vmlaq_n_s32(vdupq_n_s32(by->offset), vmovl_s16(luma), by->luma_gain);

	sum = vmlaq_n_s32(sum, vshll_n_s16(own, 8), by->cosine);
	sum = vmlaq_n_s32(sum, turned, by->sine);
	return vqshrun_n_s32(sum, 16);
}

INLINE uint8x8_t adjust_channel(const struct dvg_adjustment *by, int16x8_t luma, int16x8_t own,
				int16x8_t red, int16_t red_turn, int16x8_t blue, int16_t blue_turn)
{
	return vqshrn_n_u16(vcombine_u16(adjust_half(by, vget_low_s16(luma), vget_low_s16(own),
						     vget_low_s16(red), red_turn,
						     vget_low_s16(blue), blue_turn),
					 adjust_half(by, vget_high_s16(luma), vget_high_s16(own),
						     vget_high_s16(red), red_turn,
						     vget_high_s16(blue), blue_turn)),
			    DVG_ADJUST_FRACTION_BITS - 16);
}

static size_t adjust(uint8_t *out, const uint8_t *in, size_t count,
		     const struct dvg_adjustment *adjustment)
{
	const struct dvg_adjustment by = *adjustment;
	size_t i = 0;

	for (; i + STEP / 2 <= count; i += STEP / 2) {
		uint8x8x4_t argb = vld4_u8(in + 4 * i);
		uint16x8_t weighed = vmull_u8(argb.val[R], vdup_n_u8(DVG_LUMA_RED));

		weighed = vmlal_u8(weighed, argb.val[G], vdup_n_u8(DVG_LUMA_GREEN));
		weighed = vmlal_u8(weighed, argb.val[B], vdup_n_u8(DVG_LUMA_BLUE));

		const uint8x8_t grey = vrshrn_n_u16(weighed, 8);
		const int16x8_t luma = vreinterpretq_s16_u16(vmovl_u8(grey));
		const int16x8_t r = vreinterpretq_s16_u16(vsubl_u8(argb.val[R], grey));
		const int16x8_t g = vreinterpretq_s16_u16(vsubl_u8(argb.val[G], grey));
		const int16x8_t b = vreinterpretq_s16_u16(vsubl_u8(argb.val[B], grey));

		argb.val[R] = adjust_channel(&by, luma, r, r, 0, b, DVG_TURN_BLUE_TO_RED);
		argb.val[G] = adjust_channel(&by, luma, g, r, DVG_TURN_RED_TO_GREEN, b,
					     DVG_TURN_BLUE_TO_GREEN);
		argb.val[B] = adjust_channel(&by, luma, b, r, DVG_TURN_RED_TO_BLUE, b, 0);
		vst4_u8(out + 4 * i, argb);
	}
	return i;
}

static size_t premultiply(uint8_t *out, const uint8_t *in, size_t count)
{
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		channels argb = vld4q_u8(in + 4 * i);

		UNROLLED
		for (int c = B; c <= R; c++)
			argb.val[c] = mul255(argb.val[c], argb.val[A]);
		vst4q_u8(out + 4 * i, argb);
	}
	return i;
}

/* ---- Scaling ---- */

INLINE bytes mix_bytes(bytes a, bytes b, bytes weight)
{
	const struct wide sum =
		add_product(product(a, vsubq_u8(all(DVG_TAP_ONE), weight)), b, weight);

	return vcombine_u8(vrshrn_n_u16(sum.low, DVG_TAP_BITS),
			   vrshrn_n_u16(sum.high, DVG_TAP_BITS));
}

/* The pixels of two taps, each followed by its right neighbour. */
INLINE uint32x4_t load_pairs(const uint8_t *in, const uint32_t *taps, uint32_t origin)
{
	return vreinterpretq_u32_u8(
		vcombine_u8(vld1_u8(in + 4 * (size_t)(taps[0] / DVG_TAP_ONE - origin)),
			    vld1_u8(in + 4 * (size_t)(taps[1] / DVG_TAP_ONE - origin))));
}

static size_t stretch(uint8_t *out, const uint8_t *in, const uint32_t *taps, size_t count)
{
	const uint32_t origin = taps[0] / DVG_TAP_ONE;
	size_t i = 0;

	for (; i + 4 <= count; i += 4) {
		const uint32x4x2_t sides = vuzpq_u32(load_pairs(in, taps + i, origin),
						     load_pairs(in, taps + i + 2, origin));
		const uint32x4_t weights = vmulq_n_u32(
			vandq_u32(vld1q_u32(taps + i), vdupq_n_u32(DVG_TAP_ONE - 1)), 0x01010101);

		vst1q_u8(out + 4 * i, mix_bytes(vreinterpretq_u8_u32(sides.val[0]),
						vreinterpretq_u8_u32(sides.val[1]),
						vreinterpretq_u8_u32(weights)));
	}
	return i;
}

static size_t mix(uint8_t *out, const uint8_t *top, const uint8_t *bottom, size_t count,
		  uint32_t weight)
{
	size_t i = 0;

	for (; i + 4 <= count; i += 4)
		vst1q_u8(out + 4 * i,
			 mix_bytes(vld1q_u8(top + 4 * i), vld1q_u8(bottom + 4 * i), all(weight)));
	return i;
}

/* ---- Blending ---- */

INLINE bytes multiplier(uint32_t origin, uint32_t global, bytes source, bytes below, bytes map)
{
	return mul255(origin & DEVG_M1_SOURCE_ALPHA ? source :
		      origin & DEVG_M1_DEST_ALPHA   ? below :
		      origin & DEVG_M1_MAP	    ? map :
						      all(255),
		      all(global));
}

INLINE bytes factor(const struct dvg_factor *masks, int channel, bytes m1, bytes m2, bytes other)
{
	const int shift = channel == A ? 24 : 0;

	return (m1 & all(masks->m1 >> shift)) ^ (m2 & all(masks->m2 >> shift)) ^
	       (other & all(masks->other >> shift)) ^ all(masks->constant >> shift);
}

INLINE bytes weigh(bytes a, bytes a_factor, bytes b, bytes b_factor)
{
	const struct wide first = product(a, a_factor), second = product(b, b_factor);
	const uint16x8_t most = vdupq_n_u16(255 * 255);

	return div255((struct wide){ vminq_u16(vqaddq_u16(first.low, second.low), most),
				     vminq_u16(vqaddq_u16(first.high, second.high), most) });
}

INLINE channels general(const struct dvg_blend *by, channels front, channels back, bytes map)
{
	const bytes m1 = multiplier(by->mode, by->m1, front.val[A], back.val[A], map);
	const bytes m2 = multiplier(DVG_M2_AS_M1(by->mode), by->m2, front.val[A], back.val[A], map);

	if (by->mode & DVG_BLEND_IS_TEST) {
		const bytes outcome = (vcltq_u8(m1, m2) & all(1)) | (vceqq_u8(m1, m2) & all(2)) |
				      (vcgtq_u8(m1, m2) & all(4));
		const bytes passes = vtstq_u8(outcome, all(by->passes));

		UNROLLED
		for (int c = 0; c < CHANNELS; c++)
			back.val[c] = vbslq_u8(passes, front.val[c], back.val[c]);
		return back;
	}
	UNROLLED
	for (int c = 0; c < CHANNELS; c++)
		back.val[c] = weigh(front.val[c], factor(&by->source, c, m1, m2, back.val[c]),
				    back.val[c], factor(&by->dest, c, m1, m2, front.val[c]));
	return back;
}

INLINE channels over(const struct dvg_blend *by, enum dvg_blend_kind kind, channels front,
		     channels back)
{
	const bytes alpha = kind == DVG_BLEND_FADE ? all(by->m1) :
			    by->m1 == 255	   ? front.val[A] :
						     mul255(front.val[A], all(by->m1));

	UNROLLED
	for (int c = 0; c < CHANNELS; c++) {
		if (c == A && by->alpha_or)
			break;

		const struct wide rest = product(back.val[c], ~alpha);

		back.val[c] = kind == DVG_BLEND_PREMULTIPLIED ?
				      vqaddq_u8(front.val[c], div255(rest)) :
				      div255(add_product(rest, front.val[c], alpha));
	}
	return back;
}

/* `kind` is a constant, so that each call becomes a loop of its own. */
INLINE size_t blend_as(uint8_t *out, const uint8_t *source, const uint8_t *below,
		       const uint8_t *map, size_t count, const struct dvg_blend by,
		       enum dvg_blend_kind kind)
{
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		const channels front = vld4q_u8(source + 4 * i), back = vld4q_u8(below + 4 * i);
		channels result = kind == DVG_BLEND_GENERAL ?
					  general(&by, front, back, vld4q_u8(map + 4 * i).val[A]) :
					  over(&by, kind, front, back);

		if (by.ahead_bytes)
			DVG_PREFETCH(source, 4 * i + by.ahead_bytes);
		result.val[A] |= all(by.alpha_or >> 24);
		vst4q_u8(out + 4 * i, result);
	}
	return i;
}

static size_t blend(uint8_t *out, const uint8_t *source, const uint8_t *below, const uint8_t *map,
		    size_t count, const struct dvg_blend *by)
{
	if (by->kind == DVG_BLEND_STRAIGHT)
		return blend_as(out, source, below, map, count, *by, DVG_BLEND_STRAIGHT);
	if (by->kind == DVG_BLEND_FADE)
		return blend_as(out, source, below, map, count, *by, DVG_BLEND_FADE);
	if (by->kind == DVG_BLEND_PREMULTIPLIED)
		return blend_as(out, source, below, map, count, *by, DVG_BLEND_PREMULTIPLIED);
	return blend_as(out, source, below, map, count, *by, DVG_BLEND_GENERAL);
}

static size_t key(uint8_t *out, const uint8_t *source, const uint8_t *below,
		  const uint8_t *compared, size_t count, const struct dvg_key *by)
{
	const uint8_t *const same = by->shows_match ? source : below;
	const uint8_t *const different = by->shows_match ? below : source;
	const uint32x4_t color = vdupq_n_u32(by->color);
	size_t i = 0;

	for (; i + 4 <= count; i += 4) {
		const uint32x4_t argb = vreinterpretq_u32_u8(vld1q_u8(compared + 4 * i));
		const uint32x4_t matches = vceqq_u32(argb & vdupq_n_u32(DVG_COLOR), color);

		vst1q_u8(out + 4 * i,
			 vbslq_u8(vreinterpretq_u8_u32(matches), vld1q_u8(same + 4 * i),
				  vld1q_u8(different + 4 * i)));
	}
	return i;
}

/* ---- Packing ---- */

INLINE void store_packed(uint8_t *out, size_t i, channels argb, devg_format format)
{
	const bytes b = argb.val[B], g = argb.val[G], r = argb.val[R];

	if (format == DEVG_FORMAT_RGB888) {
		const uint8x16x3_t color = { { b, g, r } };

		vst3q_u8(out + 3 * i, color);
	} else if (format == DEVG_FORMAT_RGB565) {
		const uint8x16x2_t halves = { { vsriq_n_u8(vshlq_n_u8(g, 3), b, 3),
						vsriq_n_u8(r, g, 5) } };

		vst2q_u8(out + 2 * i, halves);
	} else {
		const uint8x16x2_t halves = { { vsriq_n_u8(vshlq_n_u8(g, 2), b, 3),
						vsriq_n_u8(vsriq_n_u8(all(255), r, 1), g, 6) } };

		vst2q_u8(out + 2 * i, halves);
	}
}

static size_t pack(uint8_t *out, const uint8_t *in, size_t count, devg_format format)
{
	size_t i = 0;

	if (format == DEVG_FORMAT_XRGB8888)
		return copy_32(out, in, count, DVG_OPAQUE);
	for (; i + STEP <= count; i += STEP)
		store_packed(out, i, vld4q_u8(in + 4 * i), format);
	return i;
}

/* A compiler that defines __ARM_NEON may use it anywhere, so there is no CPU to test for. */
const struct dvg_simd *dvg_simd_find(void)
{
	static const struct dvg_simd neon = { "NEON", decode, adjust, premultiply, stretch, mix,
					      blend,  key,    pack,   NULL,	   NULL };

	return &neon;
}

#endif
