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
#define OPENINGS 10 /* each gets other pages, which alone can change a time by a tenth */
#define ROUNDS 4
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
};

/* The least of each. Drawing never passes through the adapter, so all routes share that time. */
struct times {
	double draw_ms, commit_ms[ROUTES];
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
}

static double least(double a, double b)
{
	return a < b ? a : b;
}

static void time_frames(struct subject *subject, const struct scene *scene, enum route route,
			struct times *times)
{
	for (size_t frame = 0; frame < FRAMES_PER_ROUND; frame++) {
		struct devg_layer *const layer = &subject->layers[scene->flips ? frame % 2 : 0];
		const double start_ms = now_ms();

		if (scene->flips)
			draw(layer->surface);
		const double drawn_ms = now_ms();

		check(devg_display_commit(subject->display, layer, scene->flips ? 1 : 2,
					  DEVG_COMMIT_IMMEDIATE));
		const double end_ms = now_ms();

		times->draw_ms = least(times->draw_ms, drawn_ms - start_ms);
		times->commit_ms[route] = least(times->commit_ms[route], end_ms - drawn_ms);
	}
}

/* Taking turns gives each route the same share of whatever else the machine does. */
static struct times measure(const struct scene *scene)
{
	struct subject subjects[ROUTES];
	struct times times = { 1e9, { 1e9, 1e9, 1e9 } };

	for (unsigned opening = 0; opening < OPENINGS; opening++) {
		for (unsigned i = 0; i < ROUTES; i++)
			open_subject(&subjects[(opening + i) % ROUTES], scene,
				     (opening + i) % ROUTES);
		for (int round = 0; round < ROUNDS; round++)
			for (enum route route = 0; route < ROUTES; route++)
				time_frames(&subjects[route], scene, route, &times);
		for (enum route route = 0; route < ROUTES; route++)
			devg_device_close(subjects[route].device);
	}
	return times;
}

static void report(const struct scene *scene, const struct times *times, double copy_ms)
{
	const double *const commit_ms = times->commit_ms;
	const double direct_ms = times->draw_ms + commit_ms[DIRECT];
	const double added_ms = commit_ms[MAPPED] - commit_ms[DIRECT];

	printf("%-22s %7.3f ms %+7.1f us %6.3fx %+9.2f frame copies\n", scene->name, direct_ms,
	       added_ms * 1e3, 1 + added_ms / direct_ms,
	       (commit_ms[PLAIN] - commit_ms[DIRECT]) / copy_ms);
}

int main(void)
{
	double copy_ms = 0;

	picture = malloc(FRAME_BYTES);
	if (!picture)
		return 1;
	for (size_t i = 0; i < FRAME_BYTES; i++)
		picture[i] = (uint8_t)(i * 2654435761u >> 13);
	printf("%-22s %10s %18s %22s\n", "1080p frame", "direct", "UDI, mapped",
	       "UDI, no extensions");
	for (size_t i = 0; i < sizeof(scenes) / sizeof(scenes[0]); i++) {
		const struct times times = measure(&scenes[i]);

		/* Drawing a frame here is copying one. */
		if (i == 0)
			copy_ms = times.draw_ms;
		report(&scenes[i], &times, copy_ms);
	}
	printf("%-22s %10s %18s %22s\n", "target", "", "1.050x", "+2.00 frame copies");
	free(picture);
	return 0;
}
