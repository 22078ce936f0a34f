# Runs the commands that the README, docs/ and the man pages show, against the installed files.
. "$(dirname "$0")/../support/lib.sh"
need jq convert pkg-config qemu-system-x86_64 qemu-system-arm qemu-system-ppc

# These would reach this machine's own hardware or files, or stand for the reader's own driver.
not_run='pci:|--bus|/var/log|xrandr|^devgctl edid( --json \|.*)?$|bsp/|bcm2835|devg-lcd'

# Prints a page's commands, one a line, with continued lines joined.
commands_of() {
	sed -e 's/^\.Dl //' -e 's/\\e$/\\/' -e 's/\\-/-/g' -e 's/\\&//g' "$1" | awk -v page="$1" '
		/^```/ { fenced = !fenced; runs = $0 == "```sh"; next }
		/^\.Bd/ { fenced = runs = 1; next }
		/^\.Ed/ { fenced = 0 }
		!command && (fenced ? !runs : page ~ /\.md$/ && !/^    /) { next }
		{ sub(/^ +/, "") }
		!command && !/^(devgctl [a-z]|cc |cd examples|\.\/picture)/ { next }
		{ command = command $0; quotes = gsub(/\047/, "&", command) }
		sub(/\\$/, "", command) || /\|$/ || quotes % 2 { command = command " "; next }
		{ print command; command = "" }'
}

libdir=$(find "$top_builddir/stage" -name libdevg.so -printf %h)
PATH=$(find "$top_builddir/stage" -type f -name devgctl -perm -u+x -printf %h):$PATH
export LD_LIBRARY_PATH=$libdir PKG_CONFIG_PATH=$libdir/pkgconfig
export PKG_CONFIG_SYSROOT_DIR=$top_builddir/stage
cc() {
	# shellcheck disable=SC2086
	$CC ${CFLAGS:-} "$@" ${LDFLAGS:-}
}

mkdir template
cp -r --no-preserve=mode "$top_srcdir/examples" template
cp "$top_builddir/examples/udi-bochs/.libs/udi-bochs.so" template/examples/udi-bochs/udiprops.txt template
convert -size 64x48 gradient: -write template/a.png template/b.png

count=0
for page in "$top_srcdir"/README.md "$top_srcdir"/docs/*.md "$top_srcdir"/man/*.[1-8]; do
	commands_of "$page" >commands
	[ -s commands ] || continue
	cp -r template page
	cd page
	while read -r command; do
		if [[ $command =~ $not_run ]]; then
			echo "not run: $command"
			continue
		fi
		echo "${page##*/}: $command"
		# An example may show off a damaged EDID.
		eval "$command" <<<"" >"$scratch/out" 2>&1 || [[ $? = 3 && $command = "devgctl edid"* ]] ||
			fail "$(tail "$scratch/out")"
		count=$((count + 1))
	done <"$scratch/commands"
	cd "$scratch"
	rm -r page
done
[ $count -ge 30 ] || fail "only $count commands were found"
