# SPDX-License-Identifier: MIT
# The unit tests on a big-endian 32-bit CPU.
triplet=powerpc-linux-gnu emulator=qemu-ppc
# Under qemu-ppc 7.2 the first dies of an illegal instruction in its floating-point reference, and the
# second aborts as it cancels a thread. tests/layers/kernels-cross.sh compares the pixels instead.
cannot_run='layers/test-pixels|qnx/'
. "$(dirname "$0")/unit-tests.sh"
