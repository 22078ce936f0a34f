/* SPDX-License-Identifier: MIT */
/* A display's state, and what the files that work on it offer each other. */
#ifndef DEVG_DISPLAY_H
#define DEVG_DISPLAY_H

#include "cursor/image.h"
#include "devg/vmem.h"
#include "layers/damage.h"
#include "layers/plan.h"
#include "layers/rect.h"

#define DVG_MAX_FRAMES 3
#define DVG_PALETTE_SIZE 256

struct devg_surface {
	devg_display *display;
	devg_surface *next;
	uint32_t references; /* the application's, and the scene's */
	enum devg_memory wanted;
	bool evicted;
	void *system_memory; /* ours; during a mode switch, where the pixels wait */
	uint32_t *palette;   /* NULL: the display's */
	uint32_t palette_serial;
	uint64_t retired_ns; /* a plane may have shown it until the retrace after this time */
	struct dvg_image image;
	struct dvg_vmem vmem;
};

/* One buffer to compose into. */
struct dvg_frame {
	uint64_t retired_ns; /* when another took its place; it shows until the next retrace */
	struct dvg_image image;
	struct dvg_vmem vmem;
	struct dvg_damage damage;
};

struct dvg_item {
	struct dvg_layer layer; /* as asked for */
	devg_surface *surface, *alpha_map;
	uint32_t palette_serial;
	uint32_t refused; /* planes that would not take it after all */
	/* Only while it is being committed. */
	bool unchanged;
	uint32_t damage_count;
	const struct devg_rect *damage;
};

struct dvg_scene {
	size_t count; /* of the application's layers; the plan's includes a software cursor */
	struct dvg_frame *frame; /* on the base plane; NULL if a layer is, or nothing yet */
	uint32_t palette_serial; /* of a PAL8 frame */
	struct dvg_plan plan;
	struct dvg_damage damage; /* of the screen, against the scene before */
	struct dvg_item items[DVG_MAX_SCENE];
};

/* A mode as the driver lists it. */
struct dvg_chip_mode {
	disp_mode_info_t info;
	devg_format format;
};

/* A mode as it is set. */
struct dvg_setting {
	const struct dvg_chip_mode *chip_mode; /* NULL if there is none */
	struct devg_timing timing;
	uint32_t virtual_width, buffers;
};

struct dvg_notifier {
	devg_lock *lock;
	struct dvg_task *task;
	_Atomic(struct dvg_thread *) thread;
	atomic_int stop;
	devg_retrace_fn *notify;
	void *user;
};

/* Under the device's lock, except for the notifier, which has its own. */
struct dvg_retrace {
	bool from_chip;
	uint32_t count, source_count;
	uint64_t epoch_ns, period_ns;
	uint64_t passed_ns; /* there has been a retrace since */
	struct dvg_notifier notifier;
};

struct dvg_monitor {
	devg_lock *lock;
	bool asked;
	uint8_t *edid;
	size_t edid_bytes;
};

struct dvg_cursor {
	struct dvg_cursor_image *image;
	devg_surface *surface; /* NULL while the chip shows it */
	int32_t x, y;
	bool visible, enabled_on_chip;
};

struct devg_display {
	devg_device *device;
	int index;

	devg_lock *lock; /* of all that follows, but for the group that says otherwise */
	struct dvg_scene *scene, *draft; /* the two of `scenes` */
	/* Without layers, one plane stands for set_display_offset. */
	bool has_layers, can_flip, slow_memory;
	bool gamma_on_chip, gamma_refused, dpms_refused;
	enum devg_power power; /* written under the device's lock as well */
	enum devg_power chip_power;
	struct dvg_cursor cursor;
	struct dvg_composer *composer;
	struct dvg_gamma *gamma; /* NULL for the identity */
	devg_surface *surfaces;
	uint32_t frame_count, stride_bytes, shown_offset;
	uint32_t video_frees; /* the device's, when spare frames were last tried for */
	uint32_t palette_serial, last_serial; /* each version of any palette has its own number */
	struct dvg_setting setting;
	struct dvg_hardware hardware;
	struct dvg_frame frames[DVG_MAX_FRAMES];
	uint32_t palette[DVG_PALETTE_SIZE];

	/* The modes are constant once the device is open, and the other two have other locks. */
	struct dvg_chip_mode *chip_modes;
	size_t chip_mode_count;
	struct dvg_monitor monitor;
	struct dvg_retrace retrace;

	uint32_t palette_before[DVG_PALETTE_SIZE];
	struct dvg_scene scenes[2];
};

/*
 * Unless it says otherwise, a function below needs the display's lock and not the device's. "In the
 * driver" means between dvg_driver_enter() and dvg_driver_leave().
 */

/* display.c. The first two run in the driver. */
devg_status dvg_display_create(devg_device *device, uint32_t index, devg_display **display);
/* Takes the picture and the cursor off the chip, and frees the frames. */
void dvg_display_blank(devg_display *display);
void dvg_display_destroy(devg_display *display);
/* Takes the lock if the display has a mode and the bus lives. */
devg_status dvg_display_lock(devg_display *display);
devg_status dvg_display_lacks_mode(const devg_display *display);
/* Drops it, and passes `status` on unless the bus has died. */
devg_status dvg_display_unlock(devg_display *display, devg_status status);

/* mode-list.c, in the driver. */
devg_status dvg_mode_list_read(devg_display *display);

/* mode-choice.c; these need no lock. */
devg_status dvg_mode_choose(devg_display *display, const struct devg_mode_request *request,
			    struct dvg_setting *setting);
disp_crtc_settings_t dvg_crtc_settings(const struct dvg_chip_mode *mode,
				       const struct devg_timing *timing);

/* monitor.c; needs the monitor's lock. No monitor is no failure, and leaves `edid` NULL. */
devg_status dvg_monitor_ask(devg_display *display);
bool dvg_monitor_has_bus(const devg_display *display); /* in the driver */

/* planes.c, all in the driver. */
devg_status dvg_planes_query(devg_display *display, devg_format format);
void dvg_planes_forget(devg_display *display);
uint32_t dvg_planes_with_format(const devg_display *display, devg_format format);

/* program.c, in the driver. */
enum dvg_blame {
	DVG_BLAME_DRIVER,
	DVG_BLAME_PLAN /* what was refused is now ruled out, and another plan may work */
};
/* Puts the draft on the planes, or leaves the scene there. */
devg_status dvg_program(devg_display *display, enum dvg_blame *blame);
void dvg_planes_reset(devg_display *display);

/* frames.c */
void dvg_frames_damage(devg_display *display, const struct devg_rect *area);
/* Whether a new picture could be composed only after a retrace. */
bool dvg_frames_are_busy(devg_display *display);
/* Chooses the draft's frame and brings it up to date. */
devg_status dvg_frames_compose(devg_display *display, uint32_t flags);
/* For a display that has no frame: whether it could have one. */
devg_status dvg_frames_test(devg_display *display);
/* The rest run in the driver. Filling adds frames until there are `count`, or fails on the way. */
devg_status dvg_frames_fill(devg_display *display, uint32_t count);
/* As many as the mode should have and memory allows. */
void dvg_frames_add_spares(devg_display *display);
void dvg_frames_drop(devg_display *display);
/* Frees a frame that can be spared, if there is one; and undoes that, given the state before. */
bool dvg_frames_give_way(devg_display *display);
void dvg_frames_take_back(devg_display *display, uint32_t count, struct dvg_frame *shown);
/* Makes what the CPU wrote visible to the chip. `plane` is the one showing it, or -1. */
devg_status dvg_flush(devg_display *display, const struct dvg_image *image,
		      const struct dvg_vmem *vmem, int plane, const struct devg_rect *area);

/* present.c */
#define DVG_COMMIT_IN_PLACE 0x100u /* compose into the frame that is showing */
#define DVG_COMMIT_IF_FREE 0x200u  /* give DEVG_ERR_BUSY sooner than wait for a frame */
/* Plans and shows the draft's layers with the cursor. On success the draft becomes the scene. */
devg_status dvg_present(devg_display *display, uint32_t flags);
/* Presents the scene again, after a change to something else that it depends on. */
devg_status dvg_present_again(devg_display *display, uint32_t flags);
/* Notes that the chip has been reset and shows none of the scene. */
void dvg_scene_unplace(devg_display *display);

/* surface.c, all in the driver. */
devg_status dvg_surface_create(devg_display *display, uint32_t width, uint32_t height,
			       devg_format format, enum devg_memory memory, devg_surface **surface);
void dvg_surface_unref(devg_surface *surface);
/* Frees the destroyed surfaces that no chip is reading, and all those of `blanked`, if given. */
void dvg_surfaces_collect(devg_device *device, const devg_display *blanked);
void dvg_surfaces_free(devg_display *display);
/* A mode switch: find room for each video surface, move it there, and afterwards back. */
devg_status dvg_surfaces_reserve(devg_display *display);
void dvg_surfaces_unreserve(devg_display *display);
void dvg_surfaces_evict(devg_display *display);
void dvg_surfaces_restore(devg_display *display);

/* cursor.c, in the driver. An image that the chip will not load goes to the scene. */
devg_status dvg_cursor_load(devg_display *display);
void dvg_cursor_update_chip(devg_display *display);

/* color.c */
void dvg_palette_init(devg_display *display);
/* In the driver: gives the palette and gamma to the chip and the composer. */
devg_status dvg_color_load(devg_display *display);
/* With software gamma applied. */
const uint32_t *dvg_palette_for_chip(const devg_display *display);
bool dvg_gamma_is_in_software(const devg_display *display);

/* power.c */
bool dvg_power_needs_black(const devg_display *display);
void dvg_power_load(devg_display *display); /* in the driver */

/* retrace.c, all in the driver. The waits leave the device unlocked meanwhile. */
void dvg_retrace_restart(devg_display *display);
void dvg_retrace_set_power(devg_display *display, enum devg_power power);
void dvg_retrace_wait(devg_display *display);
/* False once a retrace is certain to have come since that time. Passing waits until then. */
bool dvg_retrace_is_pending(const devg_display *display, uint64_t since_ns);
void dvg_retrace_pass(devg_display *display, uint64_t since_ns);

#endif
