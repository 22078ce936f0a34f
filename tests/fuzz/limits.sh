# Input past a limit of docs/limits.md is refused by name, within small caps on memory and CPU time.
. "$(dirname "$0")/../support/lib.sh"
need gzip objcopy

# refused STATUS PATTERN ARGUMENT...
refused() {
	local status=$1 pattern=$2
	shift 2
	expect "$status" bash -c 'ulimit -v 262144 -t 20 && exec devgctl "$@"' - "$@"
	holds err "$pattern"
}

header='00 ff ff ff ff ff ff 00 12 c7 34 12 78 56 34 12'
zeros='00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00'

refused 1 'larger than the limit of 65536 KiB' edid /dev/zero
refused 1 'larger than the limit of 65536 KiB' edid - < <(yes "$header")
refused 1 'over the limit of 1 MiB for a dump' edid - < <(echo "$header" && yes "$zeros" | head -n 70000)

# Each star stands for 32 KiB, so this text of half a megabyte would come to 128 MiB.
for ((i = 0; i < 4096; i++)); do
	printf '00000000 %s\n00000010 %s\n*\n00008000\n\n' "$header" "$zeros"
done >stars.txt
refused 1 '64 MiB for all' info --monitor stars.txt

printf '\0\377\377\377\377\377\377\0' >long.bin
truncate -s 32769 long.bin
refused 1 'an EDID has at most 32768 bytes' info --monitor long.bin

refused 1 'larger than the limit of 4096 KiB' info --device memory:/dev/zero --module soft
echo 'ram 0 8G' >ram.txt
refused 1 'above the limit' info --device memory:ram.txt --module soft

objcopy --rename-section .udiprops=.other "$top_builddir/tests/udi-provider/.libs/soft-udi.so" driver.so
truncate -s 8G udiprops.txt
refused 1 'the properties are larger than 1 MiB' udi --module udi:./driver.so

# A PNG that states 2^31 - 1 pixels a side. The end of a gzip file has the CRC that a chunk needs.
printf 'IHDR\177\377\377\377\177\377\377\377\10\6\0\0\0' >chunk
read -r a b c d < <(gzip <chunk | tail -c 8 | od -An -N4 -to1)
{ printf '\211PNG\r\n\32\n\0\0\0\15' && cat chunk && printf '%b\0\0\0\0IDAT' "\\0$d\\0$c\\0$b\\0$a"; } >huge.png
refused 1 'over the limit of 16384 pixels a side' show --layer huge.png --screenshot out.png

refused 2 'mode' show --mode 4294967936x480 --screenshot out.png
refused 2 'from 1 to 16384' show --layer huge.png,w=4294967297 --screenshot out.png
refused 1 'takes a number from 0 to 16' info --module-options layers=4294967297
refused 1 'refused' udi --set e1.WIDTH=16385

# Within the limits but past the cap, it is memory that is named.
refused 1 'memory' show --mode 16384x16384@10 --module-options no-answer --screenshot out.png
[ ! -e out.png ] || fail "a refusal left a screenshot"
