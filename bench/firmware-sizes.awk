# SPDX-License-Identifier: MIT
# From a linker's map, the bytes that devgkit's libraries add to an image: code, constants and RAM.

function from_hex(text, value, i) {
	for (i = 3; i <= length(text); i++)
		value = 16 * value + index("0123456789abcdef", substr(text, i, 1)) - 1
	return value
}

/^Linker script and memory map/ { in_map = 1 }
/^\./ { output = $1 }

# Merged strings are listed with more bytes than they take, so each piece ends where the next starts.
in_map && output ~ /^\.(text|rodata|data|bss)$/ && NF >= 3 && $(NF - 1) ~ /^0x/ && $(NF - 2) ~ /^0x/ {
	start = from_hex($(NF - 2))
	if (ours)
		bytes[ours] += start < end ? start - from : end - from
	from = start
	end = start + from_hex($(NF - 1))
	ours = $NF ~ /libdevg[^(]*\.a\(/ ? output : ""
}

END { print bytes[".text"], bytes[".rodata"], bytes[".data"] + bytes[".bss"] + (ours ? end - from : 0) }
