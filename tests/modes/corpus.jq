# From devgctl edid --json, the facts that corpus.sh checks, a line each: "KIND FILE ...".
def row: map(if . == true then 1 elif . == false then 0 else . end | tostring) | join(" ");
def all_parts: .parts[]? | ., all_parts;
def stated($name): select(. != null) | "\($name) \(.)";

def is_sound:
	.width >= 64 and .height >= 64 and .refresh_hz >= 10 and .h_sync > 0 and .v_sync > 0
	and ([.h_front, .h_back, .v_front, .v_back] | min) >= 0;

# In the terms of peer-fields.awk.
def fields:
	if .part == "Base block" then
		"maker \(.manufacturer)", "product \(.product_code)", "year \(.year // .model_year)",
		(select(.width_cm) | "size \(.width_cm) \(.height_cm)"), (.gamma | stated("gamma"))
	elif .part == "Chromaticity" then "red \(.red_x * 1024 | round) \(.red_y * 1024 | round)"
	elif .part == "Product name" then "name \(.text)"
	elif .part == "Range limits" then
		"range \(.min_refresh_hz)-\(.max_refresh_hz) \(.min_line_rate_khz)-\(.max_line_rate_khz)"
	elif .part == "Audio format" then
		(.channels | stated("channels")), (.max_bit_rate_kbit_s | stated("bit-rate")),
		(.sample_rates // empty | "rates \(reverse | map(rtrimstr(" kHz")) | join(" "))")
	elif .part == "3D audio format" then "rates \(.sample_rates | reverse | map(rtrimstr(" kHz")) | join(" "))"
	elif .part | startswith("HDMI") then
		(.cec_address | stated("cec")), (.max_tmds_clock_mhz | stated("tmds")),
		(.min_variable_refresh_hz | stated("vrr-min")), (.max_variable_refresh_hz | stated("vrr-max")),
		(.video_latency_ms | stated("latency"))
	elif .part == "HDR static metadata" then
		(.max_luminance_cd_m2 // empty | "luminance \(floor)"),
		(.transfer_functions // [] | .[] | select(. == "HLG" or . == "SMPTE ST 2084"))
	elif .part == "Colorimetry" then .standards // [] | .[] | select(. == "BT.2020 RGB")
	elif .part == "AMD FreeSync" or .part == "Range" or .part == "Dynamic range limits" then
		.min_refresh_hz | stated("min-refresh")
	elif .part == "Display parameters" then "native \(.native_width_pixels)x\(.native_height_pixels)"
	elif .part == "Tiles" then "tiles \(.columns) \(.rows)"
	else empty end;

.source as $file
| (.modes[] | "mode \($file) " + ([.width, .height, .interlaced, .pixel_clock_khz, .h_front, .h_sync,
	.h_back, .v_front, .v_sync, .v_back, .h_positive, .v_positive, .refresh_hz] | row)),
  (all_parts | "field \($file) \(fields)"),
  (select(.status == "ok") | "whole \($file) \(.blocks)"),
  (select(.modes != [] and (.best_mode | is_sound | not)) | "unsound \($file)")
