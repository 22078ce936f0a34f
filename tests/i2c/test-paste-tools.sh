# SPDX-License-Identifier: MIT
# Dumps made by the real tools, and by other programs' conventions, give back the exact bytes.
. "$(dirname "$0")/../support/lib.sh"
need xxd hexdump od base64 iconv edid-decode objcopy jq

# Its run of zeros makes od and hexdump print '*'.
devgctl edid --device soft --raw >edid.bin

bytes() { od -An -v -w1 -t "$1" | tr -d ' '; }
rows() { xxd -p -c 16; }
python_literal() {
	bytes u1 | awk 'BEGIN { printf "b\"" } END { print "\"" }
		{ printf ($1 == 10 ? "\\n" : $1 > 34 && $1 < 92 ? "%c" : "\\x%02x"), $1 }'
}
intel_hex() { objcopy -I binary -O ihex edid.bin edid.hex && cat edid.hex; }
ps1() { xxd -u -g1 | sed 's/://; 1i\           00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F'; }

while read -r form; do
	eval "$form" <edid.bin >paste.txt
	expect 0 devgctl edid --raw paste.txt
	cmp -s out edid.bin || fail "$form is misread"
	[ ! -s err ] || fail "$form: $(cat err)"
done <<'FORMS'
xxd
xxd -a -u -g 4
xxd -e
xxd -e -g 8
xxd -b
xxd -i
xxd -p
xxd -c 12 -g 1
xxd -g 3
xxd -g 6
hexdump
hexdump -C
hexdump -d
od
od -b
od -Ax -tx1z
od -Ad -td1
od -tx1 -c
od -v -c -tx1
xxd -i | sed 's/^ */-/'
edid-decode
base64
base64 -w 0 | tr '+/' '-_' | tr -d =
base64 -w 52 | sed 's/^/\t/; 1s/^/<key>IODisplayEDID<\/key>\n<data>\n/; $s/$/\n<\/data>/'
base64 | jq -Rs '{edid: .}' | sed 's,/,\\/,g'
bytes u1
bytes u1 | jq -s '{id: 7, edid: ., width: 53}'
bytes o1 | sed 's/^/\\/' | tr -d '\n' | sed 's/.*/printf "&"/'
bytes x1 | awk '{ print "edid[" NR - 1 "] = 0x" $1 ";" }'
python_literal
rows | sed 's/^/ * /; 8s/$/\n */'
intel_hex
ps1 | iconv -t UTF-16
rows | sed 's/^/\t\t/; 1s/^/\tEDID:\n/; $s/$/\n\tCTM: 0 1 0 0/' | tr '\n' ' '
rows | sed 's/^/\t/' | jq -Rs '{log: .}'
rows | sed 's/^/\&nbsp;\&#160;<span class="c">/; s/$/<\/span><br>/' | tr -d '\n'
rows | sed 's/^/\x1b[32m[ 1.000010]\x1b[0m #011/'
rows | sed 's/^/=09/; s/.\{20\}/&=\n/; 1s/^/Content-Transfer-Encoding: quoted-printable\n\n/'
hexdump -C | sed 's/^/> > /; s/$/\r/; s/ /\xc2\xa0/g'
hexdump -C | cat -n | iconv -t UTF-16BE
xxd | tr '\n' ' '
xxd -i | tr -d '\n' | fold -w 77
xxd -p -c 256 | fold -w 77
FORMS

# Several monitors, even where one dump runs into the next in the middle of a word.
{ head -c 10 edid.bin && printf '\2\0\377' && tail -c +14 edid.bin; } >other.bin
for form in 'xxd -p' base64 'hexdump -C' 'xxd -i' python_literal; do
	cat edid.bin other.bin | $form >paste.txt
	expect 0 devgctl edid --json paste.txt
	[ "$(jq -cs 'map(.product_code)' out)" = '[1,2]' ] || fail "$form: $(cat out)"
done

# Two monitors may be alike to the byte.
for form in 'hexdump -C' 'xxd -i' base64 edid-decode; do
	{ $form <edid.bin && echo 'DP-2 connected' && xxd edid.bin; } >paste.txt
	expect 0 devgctl edid --json paste.txt
	[ "$(jq -cs 'map(.product_code)' out)" = '[1,1]' ] || fail "$form, then xxd: $(cat out)"
done

od -An -tx1 edid.bin >paste.txt
devgctl edid paste.txt >out 2>err || true
holds err "line [0-9]+: '\\*' stands for repeated rows"
