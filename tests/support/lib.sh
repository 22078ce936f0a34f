# Sourced by shell tests. They run in a scratch folder, with the built devgctl on the PATH, and stop
# at the first command that fails.
set -euo pipefail

top_srcdir=${top_srcdir:-$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)}
top_builddir=${top_builddir:-$PWD}
PATH=$top_builddir:$PATH
unset MAKEFLAGS MFLAGS MAKELEVEL # a make that a test runs is not part of the one that runs the tests
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
	echo "FAILED: $*" >&2
	exit 1
}

skip() {
	[ -z "${CI:-}" ] || fail "CI skips nothing: $*"
	echo "SKIPPED: $*"
	exit 77
}

need() {
	local program
	for program; do
		command -v "$program" >/dev/null || skip "$program is not installed"
	done
}

# need_data FILE: sets $data to a file of the outside data sets, which lie in $DEVG_TEST_DATA or in
# shared/ beside the checkout. They are not part of the project, so even CI may lack them.
need_data() {
	data=${DEVG_TEST_DATA:-$top_srcdir/../shared}/$1
	[ -e "$data" ] || {
		echo "SKIPPED: the outside data set $1 is not here"
		exit 77
	}
}

# expect STATUS COMMAND...: runs the command, leaving its output in the files out and err.
expect() {
	local wanted=$1 status=0
	shift
	"$@" >out 2>err || status=$?
	[ "$status" = "$wanted" ] || fail "$* exited with $status, not $wanted: $(cat err)"
}

# holds FILE PATTERN: the file has a line that matches the extended regular expression.
holds() {
	grep -Eq -- "$2" "$1" || fail "no '$2' in: $(head -c 2000 "$1")"
}
