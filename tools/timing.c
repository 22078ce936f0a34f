/* SPDX-License-Identifier: MIT */
/* devgctl timing: the DMT, VIC, CVT, GTF and OVT calculator. */
#include "tools/commands.h"
#include "tools/common/json-mode.h"
#include "tools/common/mode-text.h"

#define USUAL_MHZ 60000
#define HIGHEST_CODE 255

enum option_code {
	OPTION_DMT = 0x100,
	OPTION_VIC,
	OPTION_CVT,
	OPTION_GTF,
	OPTION_OVT,
	OPTION_REDUCED,
	OPTION_INTERLACED,
	OPTION_VIDEO_RATE,
	OPTION_WIDE_BLANK,
	OPTION_EARLY_VSYNC,
	OPTION_MODELINE,
	OPTION_JSON
};

struct request {
	int method; /* one of the first five options, or 0 for the customary timing */
	int32_t blanking;
	uint32_t flags;
	bool modeline, json;
};

static const char help[] =
	"Usage: devgctl timing [OPTIONS] WxH[@HZ]...\n"
	"       devgctl timing --dmt|--vic [OPTIONS] [NUMBER...]\n"
	"Calculates or looks up video timings. The rate is that of the field, 60 Hz unless given.\n"
	"With no method, gives the customary timing: DMT's, else CTA's, else CVT.\n\n"
	"  --dmt, --vic     look up VESA DMT ids or CTA-861 VICs; with no number, list them all\n"
	"  --cvt            VESA Coordinated Video Timings\n"
	"  --gtf            VESA Generalized Timing Formula\n"
	"  --ovt            CTA-861 Optimized Video Timings\n"
	"  --reduced[=1-3]  CVT with that version of reduced blanking (default 1)\n"
	"  --interlaced     for CVT and GTF\n"
	"  --video-rate     1000/1001 of the rate (--reduced=2)\n"
	"  --wide-blank     160 pixels of blanking in place of 80 (--reduced=3)\n"
	"  --early-vsync    the sync in the middle of the blanking (--reduced=3)\n"
	"  --modeline       print only a modeline for xorg.conf or xrandr --newmode\n"
	"  --json           print one object a timing\n\n"
	"Example:\n"
	"  devgctl timing --cvt --reduced=2 2560x1440@144\n";

static void print_axis(const char *name, uint32_t active, int32_t front, int32_t sync, int32_t back,
		       bool positive)
{
	printf("  %-10s %6u %6d %6d %6d %6lld  %s\n", name, active, front, sync, back,
	       (long long)active + front + sync + back, positive ? "positive" : "negative");
}

static void print_in_full(const struct devg_timing *timing)
{
	const bool interlaced = timing->flags & DEVG_TIMING_INTERLACED;
	const double line =
		(double)timing->width + timing->h_front + timing->h_sync + timing->h_back;

	printf("%s at %.3f Hz (%s): pixel clock %.3f MHz, line rate %.3f kHz\n",
	       mode_size_text(timing).text, devg_timing_refresh_mhz(timing) / 1000.0,
	       mode_origin_text(timing).text, timing->pixel_clock_khz / 1000.0,
	       timing->pixel_clock_khz / line);
	puts("             active  front   sync   back  total  polarity");
	print_axis("horizontal", timing->width, timing->h_front, timing->h_sync, timing->h_back,
		   timing->flags & DEVG_TIMING_H_POSITIVE);
	print_axis(interlaced ? "each field" : "vertical", timing->height / (interlaced ? 2 : 1),
		   timing->v_front, timing->v_sync, timing->v_back,
		   timing->flags & DEVG_TIMING_V_POSITIVE);
	fputs("  ", stdout);
}

static void print_timing(const struct request *request, const struct devg_timing *timing,
			 bool as_row)
{
	if (request->json) {
		json_object *const object = out_object();

		out_add_mode_members(object, timing);
		out_print(object);
		return;
	}
	if (!request->modeline && !as_row)
		print_in_full(timing);
	if (request->modeline || !as_row)
		mode_print_modeline(timing, mode_name(timing).text);
	else
		mode_print_row(timing);
	putchar('\n');
}

static bool is_table(const struct request *request)
{
	return request->method == OPTION_DMT || request->method == OPTION_VIC;
}

static devg_status look_up(const struct request *request, uint32_t code, struct devg_timing *timing)
{
	return request->method == OPTION_DMT ? devg_timing_dmt(code, timing) :
					       devg_timing_vic(code, timing);
}

static devg_status calculate(const struct request *request, uint32_t width, uint32_t height,
			     uint32_t refresh_mhz, struct devg_timing *timing)
{
	switch (request->method) {
	case OPTION_CVT:
		return devg_timing_cvt(width, height, refresh_mhz,
				       (enum devg_cvt_blanking)request->blanking, request->flags,
				       timing);
	case OPTION_GTF:
		return devg_timing_gtf(width, height, refresh_mhz, request->flags, timing);
	case OPTION_OVT:
		if (refresh_mhz % 1000)
			return devg_error_set(DEVG_ERR_INVALID, "OVT takes whole rates only");
		return devg_timing_ovt(width, height, refresh_mhz / 1000, timing);
	default:
		return devg_timing_find(width, height, refresh_mhz, timing);
	}
}

static enum cli_exit answer(const struct request *request, const char *argument)
{
	struct devg_timing timing = { 0 };
	uint32_t width, height, refresh_mhz;
	int32_t code;
	devg_status status;

	if (is_table(request)) {
		if (!cli_parse_int(argument, 0, INT32_MAX, &code))
			return cli_usage_error("'%s' is not a number", argument);
		status = look_up(request, (uint32_t)code, &timing);
	} else {
		if (!cli_parse_mode(argument, &width, &height, &refresh_mhz))
			return cli_usage_error(
				"'%s' is not WxH or WxH@HZ, with sides of at most %d", argument,
				DEVG_MAX_SIZE);
		status = calculate(request, width, height, refresh_mhz ? refresh_mhz : USUAL_MHZ,
				   &timing);
	}
	if (status)
		return cli_fail("%s: %s", argument, devg_error_message());
	print_timing(request, &timing, false);
	if (timing.h_front < 0 || timing.h_sync <= 0 || timing.h_back < 0 || timing.v_back < 0)
		cli_warn("%s: the formula leaves no room for the sync at so low a line rate",
			 argument);
	return CLI_DONE;
}

static bool take_option(struct request *request, int option)
{
	switch (option) {
	case OPTION_REDUCED:
		request->blanking = DEVG_CVT_REDUCED_V1;
		if (!optarg || cli_parse_int(optarg, 1, DEVG_CVT_REDUCED_V3, &request->blanking))
			return true;
		cli_usage_error("--reduced takes 1, 2 or 3, not '%s'", optarg);
		return false;
	case OPTION_INTERLACED:
		request->flags |= DEVG_TIMING_INTERLACED;
		return true;
	case OPTION_VIDEO_RATE:
		request->flags |= DEVG_CVT_VIDEO_RATE;
		return true;
	case OPTION_WIDE_BLANK:
		request->flags |= DEVG_CVT_WIDE_BLANK;
		return true;
	case OPTION_EARLY_VSYNC:
		request->flags |= DEVG_CVT_EARLY_VSYNC;
		return true;
	case OPTION_MODELINE:
		request->modeline = true;
		return true;
	case OPTION_JSON:
		request->json = true;
		return true;
	case '?':
		return false;
	default:
		if (request->method && request->method != option) {
			cli_usage_error("give only one of --dmt, --vic, --cvt, --gtf and --ovt");
			return false;
		}
		request->method = option;
		return true;
	}
}

/* What is wrong with the options taken together, or NULL. */
static const char *conflict(const struct request *request)
{
	if (request->json && request->modeline)
		return "give only one of --json and --modeline";
	if (request->blanking && request->method != OPTION_CVT)
		return "--reduced is for --cvt";
	if ((request->flags & DEVG_TIMING_INTERLACED) && request->method != OPTION_CVT &&
	    request->method != OPTION_GTF)
		return "--interlaced is for --cvt and --gtf";
	if ((request->flags & DEVG_CVT_VIDEO_RATE) && request->blanking != DEVG_CVT_REDUCED_V2)
		return "--video-rate needs --reduced=2";
	if ((request->flags & (DEVG_CVT_WIDE_BLANK | DEVG_CVT_EARLY_VSYNC)) &&
	    request->blanking != DEVG_CVT_REDUCED_V3)
		return "--wide-blank and --early-vsync need --reduced=3";
	return NULL;
}

enum cli_exit command_timing(int argc, char **argv)
{
	static const struct option options[] = {
		{ "dmt", no_argument, NULL, OPTION_DMT },
		{ "vic", no_argument, NULL, OPTION_VIC },
		{ "cvt", no_argument, NULL, OPTION_CVT },
		{ "gtf", no_argument, NULL, OPTION_GTF },
		{ "ovt", no_argument, NULL, OPTION_OVT },
		{ "reduced", optional_argument, NULL, OPTION_REDUCED },
		{ "interlaced", no_argument, NULL, OPTION_INTERLACED },
		{ "video-rate", no_argument, NULL, OPTION_VIDEO_RATE },
		{ "wide-blank", no_argument, NULL, OPTION_WIDE_BLANK },
		{ "early-vsync", no_argument, NULL, OPTION_EARLY_VSYNC },
		{ "modeline", no_argument, NULL, OPTION_MODELINE },
		{ "json", no_argument, NULL, OPTION_JSON },
		{ "help", no_argument, NULL, 'h' },
		{ NULL, 0, NULL, 0 },
	};
	struct request request = { 0 };
	struct devg_timing timing;
	enum cli_exit result = CLI_DONE;

	for (int option; (option = cli_next_option(argc, argv, "", options)) != -1;) {
		if (option == 'h') {
			fputs(help, stdout);
			return CLI_DONE;
		}
		if (!take_option(&request, option))
			return CLI_USAGE;
	}
	if (request.blanking && !request.method)
		request.method = OPTION_CVT;
	if (conflict(&request))
		return cli_usage_error("%s", conflict(&request));
	if (optind == argc && !is_table(&request))
		return cli_usage_error("give a size, such as 1920x1080@60");
	for (uint32_t code = 1; optind == argc && code <= HIGHEST_CODE; code++)
		if (look_up(&request, code, &timing) == DEVG_OK)
			print_timing(&request, &timing, true);
	for (int i = optind; i < argc && result != CLI_USAGE; i++) {
		const enum cli_exit outcome = answer(&request, argv[i]);

		result = outcome ? outcome : result;
	}
	return result;
}
