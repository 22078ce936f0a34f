# devgctl show, against pictures that ImageMagick makes and composes.
. "$(dirname "$0")/../support/lib.sh"
need convert compare jq qemu-system-x86_64

# within LEVELS A B: no channel of any pixel differs by more than that many 255ths.
within() {
	local worst
	worst=$(compare -metric PAE "$2" "$3" null: 2>&1 || true)
	[ "${worst%% *}" -le $(($1 * 257)) ] || fail "$2 and $3 differ by $worst"
}

convert -seed 1 -size 800x600 xc:gray +noise Random -depth 8 PNG24:noise.png
expect 0 devgctl show --device qemu:vga --mode 800x600 --layer noise.png --screenshot out.png
within 0 noise.png out.png

for case in rgb888:0 rgb565:7 argb1555:7; do
	expect 0 devgctl show --device qemu:vga --mode 800x600 --format "${case%:*}" \
		--layer noise.png --screenshot out.png
	within "${case#*:}" noise.png out.png
done
convert noise.png +dither -posterize 6 -evaluate multiply 0.9 PNG8:indexed.png
expect 0 devgctl show --device qemu:vga --mode 800x600 --format pal8 --layer indexed.png \
	--screenshot out.png
within 0 indexed.png out.png

expect 0 devgctl show --device qemu:vga,xres=1152,yres=720 --json --screenshot out.png \
	--monitor "$top_srcdir/tests/check/small-monitor.txt"
holds err '--monitor is for simulated monitors'
jq -e '.mode | .width == 1152 and .height == 720 and .preferred' out >/dev/null

# Every kind of PNG is taken sample for sample, whatever gamma it claims.
convert noise.png -crop 64x48+0+0 +repage PNG24:small.png
convert small.png -colorspace Gray -depth 8 grey.png
convert small.png -monochrome bits.png
convert small.png -interlace PNG PNG24:woven.png
convert small.png -depth 16 -set gamma 1.0 PNG48:deep.png
for kind in grey bits woven deep; do
	expect 0 devgctl show --mode 640x480 --layer $kind.png --screenshot out.png
	convert out.png -crop 64x48+0+0 +repage cut.png
	within 0 "$([ $kind = deep ] && echo small || echo $kind).png" cut.png
done

# Transparency in each of its other forms: a palette's, a grey's, and one colour of 16 bits.
convert -size 64x48 xc:none -fill '#808080' -draw 'rectangle 8,8 39,29' patch.png
convert patch.png PNG8:clear-palette.png
convert patch.png -define png:color-type=4 clear-grey.png
convert patch.png -depth 16 PNG48:clear-deep.png
convert small.png patch.png -composite \( +clone +clone \) +append PNG24:patched.png
expect 0 devgctl show --mode 192x48 --layer small.png --layer small.png,x=64 --layer small.png,x=128 \
	--layer clear-palette.png --layer clear-grey.png,x=64 --layer - --screenshot out.png \
	--layer clear-deep.png,x=0,x=128 <clear-palette.png
within 0 patched.png out.png

# Straight alpha, a global alpha, a key and an edge, in hardware and in software.
convert -size 100x80 gradient:'rgba(255,128,0,1)-rgba(0,128,255,0)' -depth 8 PNG32:veil.png
convert -size 40x40 xc:magenta -fill lime -draw 'rectangle 10,10 29,29' PNG24:'keyed,x=1.png'
convert -size 640x480 xc:black small.png -geometry +10+20 -composite \
	veil.png -geometry -30+10 -composite \
	\( veil.png -channel A -evaluate multiply 0.50196 +channel \) -geometry +600+440 -composite \
	\( 'keyed,x=1.png' -transparent magenta \) -geometry +30+30 -composite -depth 8 PNG24:scene.png
for device in soft qemu:vga; do
	expect 0 devgctl show --device $device --mode 640x480 --layer small.png,x=10,y=20 \
		--layer veil.png,x=-30,y=10 --layer veil.png,x=600,y=440,alpha=128 \
		--layer 'keyed,x=1.png,x=30,y=30,key=FF00ff' --screenshot out.png
	within 1 scene.png out.png
done

convert small.png -filter Triangle -resize '256x192!' -depth 8 PNG24:large.png
expect 0 devgctl show --mode 640x480 --layer small.png,w=256,h=192 --screenshot out.png
convert out.png -crop 256x192+0+0 +repage cut.png
within 2 large.png cut.png

# The cursor shows beside layers only if asked for.
expect 0 devgctl show --mode 640x480 --layer small.png --cursor 200,100 --screenshot out.png
[ "$(convert out.png -format '%[hex:p{201,103}]' info:)" = FFFFFF ] || fail "no cursor"

# A failure names its cause and leaves the output file alone.
cp out.png before.png
head -c 2000 noise.png >short.png
echo text >text.png
refused() {
	local status=$1 words=$2
	shift 2
	expect "$status" devgctl show --screenshot out.png "$@"
	holds err "$words"
	cmp out.png before.png
	[ ! -s out ] || fail "a failed show printed $(cat out)"
}
refused 1 'short.png: the PNG is cut short' --layer short.png
refused 1 'text.png: not a PNG' --layer text.png
refused 1 'absent.png: No such file' --layer absent.png,x=1
refused 1 'no devg-absent.so' --module absent
refused 1 'no display 2' --display 2
refused 1 '16000x16000' --device qemu:vga --mode 16000x16000
refused 1 'in xrgb8888 it takes rows of up to' --device qemu:cirrus --mode 1280x720 --format xrgb8888
refused 1 'text.png' --monitor text.png
refused 2 'alpha is a number from 0 to 255' --layer small.png,alpha=256
refused 2 "not 'z'" --layer small.png,z=1
refused 2 'WxH' --mode 800
refused 2 'X,Y' --cursor 5
refused 2 'xrgb8888, rgb888' --format yuy2
expect 1 devgctl show --mode 640x480 --screenshot absent/out.png
holds err 'absent/out.png: No such file'

refused 1 'a/a.png: No such file' --layer "$(printf 'a/%.0s' {1..300})a.png"

# Links are written through, even to a file that is not there yet, and any legal name will do.
tiny=(devgctl show --mode 192x48 --screenshot)
long=$(printf 'a%.0s' {1..250}).png
mkdir links
ln -s "../$long" links/first
ln -s first links/second
ln -s loop links/loop
expect 0 "${tiny[@]}" links/second
[ -L links/first ] && [ -L links/second ] && [ -s "$long" ] || fail "a link was replaced"
expect 1 "${tiny[@]}" links/loop
holds err 'links/loop: Too many levels'

# On standard output, by any name, there is the PNG alone.
for name in - /dev/stdout; do
	"${tiny[@]}" $name | cmp - "$long"
done
expect 1 "${tiny[@]}" /dev/full
holds err '/dev/full: No space'

# A file's name stays text in a terminal, and comes back whole from JSON.
odd=$'\e[2J\xc2\x9b\xe2\x80\xae\xc3\xa9.png'
expect 0 "${tiny[@]}" "$odd"
holds out '^Saved +\\x1b\[2J\\xc2\\x9b\\xe2\\x80\\xae'$'\xc3\xa9'
expect 0 "${tiny[@]}" "$odd" --json
holds out '\\u001b\[2J\\u009b\\u202e'
[ "$(jq -r .screenshot out)" = "$odd" ] || fail "the name changed: $(cat out)"

# A closed standard output is an error, and no way into the emulator's socket.
echo | expect 1 bash -c 'devgctl show --device qemu:vga --mode 640x480 >&-'
holds err 'standard output: Bad file descriptor'

# A reader that has gone ends the show, but only after the device is closed.
exec 3> >(:)
wait $!
expect 141 env --default-signal=PIPE bash -c 'devgctl show --mode 192x48 --trace >&3' </dev/null
exec 3>&-
holds err 'mode.fini'

# Without --screenshot it holds until Enter or a signal.
echo | expect 0 devgctl show --mode 640x480
nohup devgctl show --mode 640x480 </dev/null >held &
for _ in $(seq 300); do
	[ -s held ] || sleep 0.1
done
(($(awk '/^SigIgn/ { print "0x" $2 }' /proc/$!/status) & 1)) || fail "nohup's SIGHUP is not ignored"
kill -TERM $!
wait $! || fail "a signal did not end the show cleanly"
