# Turns the long timings that edid-decode prints into rows like those of mode_row in peer.sh.
# A line "== NAME" names the rows that follow. Borders count as porch.
function after(word,   i) {
	for (i = 1; i < NF; i++)
		if ($i == word)
			return $(i + 1)
	return 0
}

$1 == "==" { name = $2 }

/ Hz / && / MHz/ && match($0, /: +[0-9]+x[0-9]+i? /) {
	split(substr($0, RSTART + 1, RLENGTH - 2), sides, "x")
	size = sides[1] + 0 " " sides[2] + 0 " " (sides[2] ~ /i/)
	clock = sprintf("%.0f", after("kHz") * 1000)
	for (i = 2; i <= NF; i++)
		if ($i == "Hz")
			refresh = $(i - 1)
	pending = 1
}

pending && $1 == "Hfront" {
	border = after("Hborder")
	across = $2 + border " " $4 " " $6 + border
	h_positive = after("Hpol") == "P"
}

pending && $1 == "Vfront" {
	border = after("Vborder")
	print name, size, clock, across, $2 + border, $4, $6 + border, h_positive,
	      (after("Vpol") == "P"), refresh
	pending = 0
}
