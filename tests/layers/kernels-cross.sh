# SPDX-License-Identifier: MIT
# On other CPUs, under qemu-user, the NEON kernels match plain C and the pictures match this CPU's.
. "$(dirname "$0")/../support/lib.sh"

need aarch64-linux-gnu-gcc arm-linux-gnueabihf-gcc powerpc-linux-gnu-gcc
need qemu-aarch64 qemu-arm qemu-ppc

scenes=1000
expect 0 "$top_builddir/tests/layers/compare-kernels" $scenes
hash=$(cut -d' ' -f2 out)

# check COMPILER EMULATOR KERNELS FLAGS...
check() {
	"$1" -std=c11 -O1 -static "${@:4}" -I"$top_srcdir" -I"$top_srcdir/include" -o compare \
		"$top_srcdir"/layers/{blend,compose,convert,format,quantize,rect,sample,neon}.c \
		"$top_srcdir"/tests/layers/{compare-kernels,least-host,random-scene}.c
	expect 0 "$2" ./compare $scenes
	holds out "^$3 $hash\$"
}

check aarch64-linux-gnu-gcc qemu-aarch64 NEON
check arm-linux-gnueabihf-gcc qemu-arm NEON -mfpu=neon
# Big-endian, and with the small buffers of firmware.
check powerpc-linux-gnu-gcc qemu-ppc none -ffreestanding
