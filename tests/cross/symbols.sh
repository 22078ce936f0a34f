# SPDX-License-Identifier: MIT
# The installed firmware libraries need nothing but mem*, str* and the compiler's integer helpers.
. "$(dirname "$0")/../support/lib.sh"
. "$top_srcdir/tests/cross/lib.sh"

# Not strtod, strdup, strerror and their kin, which want floating point, a heap or errno.
string='mem(chr|cmp|cpy|move|set)|str(n?(cat|cmp|cpy|len)|r?chr|c?spn|str|pbrk)'
integer='__aeabi_(u?idiv(mod)?|u?ldivmod|lmul|llsl|llsr|lasr|u?lcmp)|__gnu_thumb1_case_[a-z]+'
bits='__(clz|ctz|ffs|popcount|bswap)[sd]i2'

# Prints what the archives and objects need from outside, beyond the above.
forbidden() {
	arm-none-eabi-ld -r --whole-archive --allow-multiple-definition "$@" -o whole.o
	arm-none-eabi-nm -u whole.o | awk -v allowed="^($string|$integer|$bits)\$" '$2 !~ allowed { print $2 }'
}

# check NAME LIBRARIES ARGUMENT...
check() {
	build_firmware "$1" "${@:3}"
	cross_make install DESTDIR="$scratch/$1"
	cross_release
	lib=$scratch/$1/usr/local/lib
	[ "$(cd "$lib" && echo *.a)" = "$(printf 'libdevg-%s.a ' $2)libdevg.a" ] || fail "$1 installs $(ls "$lib")"
	forbidden "$lib"/*.a >needed
	[ ! -s needed ] || fail "$1 needs $(xargs <needed)"
}

export LC_ALL=C
check firmware 'beos exynos pl111 soft udi visual'

# The smallest core, which has neither division nor atomics, with every part left out.
check firmware-m0 'beos pl111 visual' CFLAGS='-Os -mcpu=cortex-m0 -mthumb' \
	--with-modules=pl111 --disable-udi --disable-yuv --disable-edid-extensions --disable-trace

# The guide's first example links as the guide says.
awk '/^```/ { fences++; next } fences == 1' "$top_srcdir/docs/rtos.md" >guide.c
echo 'uint64_t board_time_ns(void) { return 0; }' >>guide.c
arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Wall -Werror -ffreestanding -I"$lib/../include/devgkit" \
	guide.c -L"$lib" -ldevg-pl111 -ldevg -Wl,--gc-sections -nostartfiles -Wl,-e,start_display -o guide.elf
arm-none-eabi-nm guide.elf >linked
holds linked ' T pl111_devg_get_modefuncs$'

# The check does catch a program that breaks the rule.
cat >greedy.c <<'END'
#include <devg/devg.h>
#include <stdlib.h>
void *greedy(int n) { return n * 1.5 > strtol(devg_version(), NULL, 10) ? malloc(1) : NULL; }
END
arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -ffreestanding -I"$lib/../include/devgkit" -c greedy.c
forbidden "$lib"/*.a greedy.o >needed
for symbol in malloc strtol __aeabi_dmul; do
	holds needed "^$symbol\$"
done
