# SPDX-License-Identifier: MIT
# The outside data set: its pasted forms, and real EDIDs pasted and read over the simulated wires.
. "$(dirname "$0")/../support/lib.sh"
need hexdump
need_data edid

for form in "$data"/forms/*; do
	devgctl edid --raw "$form" >out || [ $? = 3 ]
	cmp out "$data/forms/expected.bin" || fail "$form is misread"
done

mkdir corpus
tar -xzf "$data/corpus.tar.gz" -C corpus
for file in corpus/??00.bin; do
	hexdump -C "$file" | devgctl edid --raw - >out || [ $? = 3 ]
	cmp out "$file" || fail "the dump of $file is misread"
done

# These give their true length only in an HDMI Forum data block.
for file in corpus/{0161,0654,0900,0915,2584}.bin; do
	devgctl edid --monitor "$file" --raw >out || [ $? = 3 ]
	cmp out "$file" || fail "$file is not read whole"
done
