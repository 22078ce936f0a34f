# devgctl edid and devgctl timing, as a user meets them.
source "$(dirname "$0")/../support/lib.sh"
need jq
"$top_builddir/tests/modes/write-samples"
printf 'DVG\tSample Works\n' >pnp.ids
export DEVG_PNP_IDS=$PWD/pnp.ids

# gives FILTER: the filter is true of the objects in the last output, taken as an array.
gives() {
	jq -es "$1" out >/dev/null || fail "not $1 in: $(head -c 2000 out)"
}

# altered FILE OFFSET BYTES: a copy of monitor.bin with those bytes changed, and so a wrong checksum.
altered() {
	cp monitor.bin "$1"
	printf "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

expect 0 devgctl edid television.bin
holds out 'Made by +Sample Works \(DVG\), week 10 of 2024$'
holds out 'Size +23.8 inches, 527 x 296 mm, 93 DPI'
holds out 'Best mode 1920x1080 at 60 Hz'
holds out '3840x2160 +120 \(4:2:0\), 60, 30, 24 Hz$'
holds out 'Variable +40-165 Hz, FreeSync, HDMI VRR$'
holds out 'HDR +HDR10, HDR10\+, HLG, Dolby Vision'
holds out 'Audio +PCM, AC-3, E-AC-3, up to 8 channels$'
[ "$(wc -l <out)" -le 24 ] && [ "$(wc -L <out)" -le 80 ] || fail "the overview is more than a screen"

expect 0 devgctl edid --verbose television.bin displayid.bin vesa.bin
holds out '^    Fixed rate link: 4 lanes of 10 Gbit/s$'
holds out '^    Preferred format: not stated$'
holds out '^    IT formats: not supported$'
holds out '^    3840x2160 +60.000 Hz .* VIC 97, 4:2:0 too$'
holds out '^      Max refresh: 240 Hz$'
holds out '^  Interface: dual-link DVI for resolution$'

expect 0 devgctl edid --json monitor.bin television.bin
gives '.[0] | [.source, .status, .manufacturer, .product_code, .name, .blocks, .findings]
	== ["monitor.bin", "ok", "DVG", 4660, "Sample", 1, []]'
gives '.[0].modes | length == 6 and map(.preferred) == [true, false, false, false, false, false]'
gives '.[1].parts[1].parts[] | select(.part == "HDMI") | .cec_address == "1.2.0.0" and .video_latency_ms == 20'

# The interlaced modeline is the one that X and Linux use for VIC 5.
expect 0 devgctl edid --modelines television.bin
holds out '^Modeline "1920x1080_60.00" 148.500  1920 2008 2052 2200  1080 1084 1089 1125  \+HSync \+VSync  #'
holds out '"1920x1080i_60.00" 74.250  1920 2008 2052 2200  1080 1084 1094 1125  \+HSync \+VSync Interlace'
[ -z "$(cut -d'"' -sf2 out | sort | uniq -d)" ] || fail "two modelines have one name"

# A broken rule that harms nothing fails only --check; damage fails always.
expect 0 devgctl edid --check monitor.bin
holds out '^monitor.bin: conforms$'
expect 3 devgctl edid --check television.bin
holds out 'warning +block 0, offset 0x[0-9a-f]+: a listed mode has a pixel clock above the range limits'
altered damaged.bin 127 '\0'
expect 3 devgctl edid damaged.bin
holds out 'Problems +block 0: the checksum is 0x00'
expect 0 devgctl edid --repair mended.bin damaged.bin
cmp mended.bin monitor.bin

altered placeholder.bin 21 '\x10\x09'
expect 3 devgctl edid --json placeholder.bin
gives '.[0].size | .kind == "placeholder" and .dpi == null'
altered escape.bin 113 '\033[2J\x9b"'
expect 3 devgctl edid --verbose --modelines escape.bin
holds out 'Monitor +\\x1b\[2J\\x9b"'
! LC_ALL=C grep -q '[^[:print:]]' out || fail "a control character reached the text"

# Each source gets its own answer, and a failure loses nothing.
head -c 100 monitor.bin >short.bin
expect 1 devgctl edid --json absent.bin short.bin monitor.bin
gives 'map([.source, .status]) == [["absent.bin", "unusable"], ["short.bin", "unusable"], ["monitor.bin", "ok"]]'
holds err 'absent.bin: No such file'
expect 3 devgctl edid short.bin
holds out 'unusable: an EDID has at least 128 bytes, and this has 100'
expect 1 devgctl edid --repair mended.bin short.bin
expect 1 devgctl edid --repair mended.bin vesa.bin television.bin
cmp mended.bin monitor.bin
expect 2 devgctl edid --raw --json monitor.bin

od -An -tx1 -v vesa.bin | devgctl edid --raw - | cmp - vesa.bin
devgctl edid --device soft --monitor television.bin --raw | cmp - television.bin

expect 0 devgctl timing 1920x1080
holds out '^1920x1080 at 60.000 Hz \(DMT 0x52\): pixel clock 148.500 MHz, line rate 67.500 kHz$'
expect 0 devgctl timing --reduced --modeline 1920x1200@60
holds out '^Modeline "1920x1200_59.95" 154.000  1920 1968 2000 2080  1200 1203 1209 1235  \+HSync -VSync$'
expect 1 devgctl timing --vic 128
holds err 'there is no VIC 128'
expect 2 devgctl timing --gtf --reduced 800x600
expect 2 devgctl timing 800by600
