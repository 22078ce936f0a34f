/* SPDX-License-Identifier: MIT */
/*
 * Times composition beside libyuv, pixman and memcpy(), one thread each. The contenders take turns,
 * and each is credited with its best round of thread CPU time. An argument picks scenes by name.
 */
#include "bench/compose.h"

#include "base/util.h"
#include "layers/convert.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ROUNDS 5
#define REPEATS 5
#define SLOW_MS 60.0 /* a contender this slow gets one round only */

/* In levels a channel: enough for other rounding, and too little for another scene. */
#define MAX_MEAN_ERROR 3.0

enum contender {
	OURS,
	LIBYUV_FRAMES,
	LIBYUV_STRIPS,
	PIXMAN_FRAMES,
	PIXMAN_STRIPS,
	MEMCPY,
	CONTENDERS
};

struct layer_plan {
	devg_format format;
	uint32_t width, height; /* of the image; 0 is that of the place */
	struct devg_rect place; /* in twelfths of the screen */
	uint8_t fade;		/* a global alpha, or 0 */
};

#define FULL 0, 0, 12, 12

static const struct scene_plan {
	const char *name;
	devg_format output;
	size_t count;
	struct layer_plan layers[BENCH_MAX_LAYERS];
} plans[] = {
	{ "opaque + ARGB",
	  DEVG_FORMAT_XRGB8888,
	  2,
	  { { DEVG_FORMAT_XRGB8888, 0, 0, { FULL }, 0 },
	    { DEVG_FORMAT_ARGB8888, 0, 0, { FULL }, 0 } } },
	{ "YUY2 720p scaled + ARGB",
	  DEVG_FORMAT_XRGB8888,
	  2,
	  { { DEVG_FORMAT_YUY2, 1280, 720, { FULL }, 0 },
	    { DEVG_FORMAT_ARGB8888, 0, 0, { FULL }, 0 } } },
	{ "four mixed layers",
	  DEVG_FORMAT_XRGB8888,
	  4,
	  { { DEVG_FORMAT_XRGB8888, 0, 0, { FULL }, 0 },
	    { DEVG_FORMAT_NV12, 960, 540, { 1, 1, 8, 8 }, 0 },
	    { DEVG_FORMAT_RGB565, 0, 0, { 6, 4, 5, 6 }, 192 },
	    { DEVG_FORMAT_ARGB8888, 0, 0, { FULL }, 0 } } },
	{ "opaque + ARGB to RGB565",
	  DEVG_FORMAT_RGB565,
	  2,
	  { { DEVG_FORMAT_XRGB8888, 0, 0, { FULL }, 0 },
	    { DEVG_FORMAT_ARGB8888, 0, 0, { FULL }, 0 } } },
	{ "three unscaled layers",
	  DEVG_FORMAT_XRGB8888,
	  3,
	  { { DEVG_FORMAT_XRGB8888, 0, 0, { FULL }, 0 },
	    { DEVG_FORMAT_ARGB8888, 0, 0, { 1, 1, 9, 9 }, 0 },
	    { DEVG_FORMAT_ARGB8888, 0, 0, { FULL }, 0 } } },
};

static const struct devg_rect screens[] = { { 0, 0, 1920, 1080 }, { 0, 0, 3840, 2160 } };

_Noreturn static void fail(const char *what)
{
	fprintf(stderr, "bench-compose: %s\n", what);
	exit(EXIT_FAILURE);
}

static double cpu_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* A triangle wave. Smooth pictures look alike whatever a scaler's phase. */
static uint8_t wave(uint32_t at)
{
	return (uint8_t)(at & 256 ? ~at : at);
}

static struct dvg_image make_image(devg_format format, uint32_t width, uint32_t height)
{
	struct dvg_image image = { .format = format, .width = width, .height = height };
	const uint32_t unit = format == DEVG_FORMAT_RGB565 ? 2 : 4;

	for (unsigned plane = 0; plane < dvg_format_get(format)->planes; plane++) {
		const uint32_t stride =
			DVG_ROUND_UP(dvg_format_row_bytes(format, plane, width), 64);
		const uint32_t rows = dvg_format_rows(format, plane, height);
		uint8_t *const data = aligned_alloc(64, (size_t)stride * (rows + 1));

		if (!data)
			fail("out of memory");
		for (uint32_t y = 0; y <= rows; y++)
			for (uint32_t x = 0; x < stride; x++)
				data[(size_t)y * stride + x] =
					dvg_format_get(format)->is_yuv ?
						80 + wave((x + y) / 4 + x % 2 * 99) / 3 :
						wave(x / unit + y * (x % unit + 1) / 2);
		image.data[plane] = data;
		image.stride_bytes[plane] = stride;
	}
	return image;
}

static void free_image(const struct dvg_image *image)
{
	for (size_t i = 0; i < DEVG_MAX_PLANES; i++)
		free(image->data[i]);
}

/* The peers blend only premultiplied pixels, and are given them free of charge. */
static struct dvg_image make_premultiplied(const struct dvg_image *straight)
{
	const struct dvg_image image =
		make_image(straight->format, straight->width, straight->height);

	dvg_premultiply(NULL, image.data[0], straight->data[0],
			(size_t)image.stride_bytes[0] / 4 * image.height);
	return image;
}

static void build_layer(struct bench_layer *layer, const struct layer_plan *plan,
			struct devg_rect screen)
{
	const int32_t nudge = plan->place.x ? 3 : 0; /* real windows do not start on cache lines */
	const struct devg_rect dest = { plan->place.x * screen.width / 12 + nudge,
					plan->place.y * screen.height / 12,
					plan->place.width * screen.width / 12,
					plan->place.height * screen.height / 12 };
	const bool has_alpha = plan->format == DEVG_FORMAT_ARGB8888;

	layer->image = make_image(plan->format, plan->width ? plan->width : (uint32_t)dest.width,
				  plan->height ? plan->height : (uint32_t)dest.height);
	layer->peer_image = has_alpha ? make_premultiplied(&layer->image) : layer->image;
	layer->ours = (struct dvg_layer){
		.image = &layer->image,
		.source = { 0, 0, (int32_t)layer->image.width, (int32_t)layer->image.height },
		.dest = dest,
		.blend = has_alpha || plan->fade ? DEVG_BLEND_OVER : 0,
		.m1 = plan->fade ? plan->fade : 255,
	};
}

static void build_scene(struct bench_scene *scene, const struct scene_plan *plan,
			struct devg_rect screen)
{
	const uint32_t width = (uint32_t)screen.width, height = (uint32_t)screen.height;

	scene->screen = screen;
	scene->count = plan->count;
	for (size_t i = 0; i < plan->count; i++)
		build_layer(&scene->layers[i], &plan->layers[i], screen);
	scene->target = make_image(plan->output, width, height);
	for (size_t i = 0; i < DVG_COUNT(scene->scratch); i++)
		scene->scratch[i] = make_image(DEVG_FORMAT_ARGB8888, width, height);
}

static void free_scene(const struct bench_scene *scene)
{
	for (size_t i = 0; i < scene->count; i++) {
		if (scene->layers[i].peer_image.data[0] != scene->layers[i].image.data[0])
			free_image(&scene->layers[i].peer_image);
		free_image(&scene->layers[i].image);
	}
	free_image(&scene->target);
	for (size_t i = 0; i < DVG_COUNT(scene->scratch); i++)
		free_image(&scene->scratch[i]);
}

static void run(enum contender who, struct dvg_composer *composer, const struct bench_scene *scene)
{
	const struct dvg_layer *layers[BENCH_MAX_LAYERS];

	for (size_t i = 0; i < scene->count; i++)
		layers[i] = &scene->layers[i].ours;
	if (who == OURS)
		dvg_compose(composer, &scene->target, layers, scene->count, scene->screen);
	else if (who == LIBYUV_FRAMES || who == LIBYUV_STRIPS)
		bench_libyuv(scene, who == LIBYUV_STRIPS ? BENCH_STRIP_ROWS : scene->screen.height);
	else if (who == PIXMAN_FRAMES || who == PIXMAN_STRIPS)
		bench_pixman(scene, who == PIXMAN_STRIPS ? BENCH_STRIP_ROWS : scene->screen.height);
	else
		memcpy(scene->scratch[0].data[0], scene->scratch[1].data[0],
		       (size_t)scene->scratch[0].stride_bytes[0] * scene->scratch[0].height);
}

/* Over a sample of the rows. */
static double mean_error(const struct dvg_image *a, const struct dvg_image *b)
{
	uint8_t left[4], right[4];
	double sum = 0, count = 0;

	for (uint32_t y = 0; y < a->height; y += 7) {
		for (uint32_t x = 0; x < a->width; x += 7, count += 3) {
			dvg_decode(NULL, left, a, NULL, x, y, 1);
			dvg_decode(NULL, right, b, NULL, x, y, 1);
			for (size_t i = 0; i < 3; i++)
				sum += abs(left[i] - right[i]);
		}
	}
	return sum / count;
}

static void check_pictures(struct dvg_composer *composer, const struct bench_scene *scene)
{
	struct bench_scene ours = *scene;

	ours.target = make_image(scene->target.format, scene->target.width, scene->target.height);
	run(OURS, composer, &ours);
	for (enum contender who = LIBYUV_FRAMES; who < MEMCPY; who++) {
		/* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): it has a plane */
		memset(scene->target.data[0], 0,
		       (size_t)scene->target.stride_bytes[0] * scene->target.height);
		run(who, composer, scene);
		if (mean_error(&ours.target, &scene->target) > MAX_MEAN_ERROR)
			fail("a peer drew another picture");
	}
	free_image(&ours.target);
}

static void measure(const struct scene_plan *plan, struct devg_rect screen)
{
	struct dvg_composer *const composer =
		dvg_composer_create(plan->output, (uint32_t)screen.width);
	struct bench_scene scene;
	double best[CONTENDERS] = { 0 };

	if (!composer)
		fail(devg_error_message());
	build_scene(&scene, plan, screen);
	check_pictures(composer, &scene);
	for (int round = 0; round < ROUNDS; round++) {
		for (enum contender who = OURS; who < CONTENDERS; who++) {
			/* Repeated, so that nobody is judged with the cache as a rival left it. */
			for (int i = 0; i < REPEATS && (round == 0 || best[who] < SLOW_MS); i++) {
				const double start = cpu_ms();

				run(who, composer, &scene);

				const double ms = cpu_ms() - start;

				best[who] = best[who] > 0 ? DVG_MIN(best[who], ms) : ms;
			}
		}
	}

	const double libyuv = DVG_MIN(best[LIBYUV_FRAMES], best[LIBYUV_STRIPS]);
	const double pixman = DVG_MIN(best[PIXMAN_FRAMES], best[PIXMAN_STRIPS]);

	printf("%-24s %4dp %8.2f %8.2f %8.2f %8.2f %9.2f %9.2f\n", plan->name, (int)screen.height,
	       best[OURS], libyuv, pixman, best[MEMCPY], best[OURS] / best[MEMCPY],
	       best[OURS] / DVG_MIN(libyuv, pixman));
	free_scene(&scene);
	dvg_composer_destroy(composer);
}

int main(int argc, char **argv)
{
	const struct dvg_simd *const simd = dvg_simd_find();

	setvbuf(stdout, NULL, _IOLBF, 0);
	printf("Composition with %s, in ms a frame\n", simd ? simd->name : "plain C");
	printf("%-30s %8s %8s %8s %8s %9s %9s\n", "scene", "devgkit", "libyuv", "pixman", "memcpy",
	       "/ memcpy", "/ peer");
	for (size_t i = 0; i < DVG_COUNT(plans); i++)
		for (size_t j = 0; j < DVG_COUNT(screens); j++)
			if (argc < 2 || strstr(plans[i].name, argv[1]))
				measure(&plans[i], screens[j]);
	return EXIT_SUCCESS;
}
