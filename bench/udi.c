/* SPDX-License-Identifier: MIT */
/* What a 1080p frame costs through UDI and back, beside the same frame driven directly. */
#include <devg/udi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define WIDTH 1920
#define HEIGHT 1080
#define FRAME_BYTES ((size_t)WIDTH * HEIGHT * 4)
#define ROUNDS 40
#define FRAMES_PER_ROUND 4

enum route {
	DIRECT,
	MAPPED,
	PLAIN,
	ROUTES
};

struct subject {
	devg_device *device;
	devg_display *display;
	struct devg_layer layers[2];
	double best_ms;
};

static const struct scene {
	const char *name, *chip;
	bool flips; /* between two surfaces that the application draws on, or else composes two */
} scenes[] = {
	{ "draw and flip", "layers=0", true },
	{ "draw and flip a plane", "layers=4", true },
	{ "blend two layers", "layers=0", false },
};

static uint8_t *picture;

static void check(devg_status status)
{
	if (status) {
		fprintf(stderr, "%s\n", devg_error_message());
		exit(1);
	}
}

static double now_ms(void)
{
	struct timespec time;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
	return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static void draw(devg_surface *surface)
{
	struct devg_pixels pixels = { .size = sizeof(pixels) };

	check(devg_surface_map(surface, &pixels));
	for (size_t y = 0; y < HEIGHT; y++)
		memcpy(pixels.data[0] + y * pixels.stride_bytes[0], picture + y * WIDTH * 4,
		       WIDTH * 4);
}

static void open_subject(struct subject *subject, const struct scene *scene, enum route route)
{
	const struct devg_mode_request mode = { .size = sizeof(mode),
						.width = WIDTH,
						.height = HEIGHT };
	char options[64];
	const struct devg_open_params params = { .size = sizeof(params),
						 .module_options = options };

	snprintf(options, sizeof(options), "%s%s", route == PLAIN ? "extensions=off," : "",
		 scene->chip);
	check((route == DIRECT ? devg_device_open : devg_udi_device_open)(&params,
									  &subject->device));
	check(devg_device_get_display(subject->device, 0, &subject->display));
	check(devg_display_set_mode(subject->display, &mode));
	for (size_t i = 0; i < 2; i++) {
		const bool blends = i && !scene->flips;
		devg_surface *surface;

		check(devg_surface_create(subject->display, WIDTH, HEIGHT,
					  blends ? DEVG_FORMAT_ARGB8888 : DEVG_FORMAT_XRGB8888,
					  scene->flips ? DEVG_MEMORY_VIDEO : DEVG_MEMORY_SYSTEM,
					  &surface));
		draw(surface);
		subject->layers[i] = (struct devg_layer)DEVG_LAYER_INIT(surface);
		subject->layers[i].blend = blends ? DEVG_BLEND_OVER : 0;
	}
	subject->best_ms = 1e9;
}

static void time_frames(struct subject *subject, const struct scene *scene)
{
	const double start_ms = now_ms();

	for (size_t frame = 0; frame < FRAMES_PER_ROUND; frame++) {
		struct devg_layer *const layer = &subject->layers[scene->flips ? frame % 2 : 0];

		if (scene->flips)
			draw(layer->surface);
		check(devg_display_commit(subject->display, layer, scene->flips ? 1 : 2,
					  DEVG_COMMIT_IMMEDIATE));
	}
	const double ms = (now_ms() - start_ms) / FRAMES_PER_ROUND;

	if (ms < subject->best_ms)
		subject->best_ms = ms;
}

static void measure(const struct scene *scene, double *copy_ms)
{
	struct subject subjects[ROUTES];

	for (enum route route = 0; route < ROUTES; route++)
		open_subject(&subjects[route], scene, route);
	/* Taking turns gives each route the same share of whatever else the machine does. */
	for (int round = 0; round < ROUNDS; round++)
		for (enum route route = 0; route < ROUTES; route++)
			time_frames(&subjects[route], scene);
	const double direct_ms = subjects[DIRECT].best_ms;

	/* Drawing a frame here is copying one, and a direct flip adds next to nothing. */
	if (!*copy_ms)
		*copy_ms = direct_ms;
	printf("%-22s %7.3f ms %7.3f ms %6.3fx %7.3f ms %+5.2f copies\n", scene->name, direct_ms,
	       subjects[MAPPED].best_ms, subjects[MAPPED].best_ms / direct_ms,
	       subjects[PLAIN].best_ms, (subjects[PLAIN].best_ms - direct_ms) / *copy_ms);
	for (enum route route = 0; route < ROUTES; route++)
		devg_device_close(subjects[route].device);
}

int main(void)
{
	double copy_ms = 0;

	picture = malloc(FRAME_BYTES);
	if (!picture)
		return 1;
	for (size_t i = 0; i < FRAME_BYTES; i++)
		picture[i] = (uint8_t)(i * 2654435761u >> 13);
	printf("%-22s %10s %18s %23s\n", "1080p frame", "direct", "UDI, mapped",
	       "UDI, no extensions");
	for (size_t i = 0; i < sizeof(scenes) / sizeof(scenes[0]); i++)
		measure(&scenes[i], &copy_ms);
	printf("%-22s %10s %18s %23s\n", "target", "", "1.050x", "+2.00 copies");
	free(picture);
	return 0;
}
