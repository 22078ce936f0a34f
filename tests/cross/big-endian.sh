# SPDX-License-Identifier: MIT
# The unit tests on a big-endian 32-bit CPU.
triplet=powerpc-linux-gnu emulator=qemu-ppc
# qemu-ppc 7.2 lacks mffscrn, which the C library's sin() runs for the first one's reference, and the
# second aborts as it cancels a thread. tests/layers/kernels-cross.sh compares the pixels instead.
cannot_run='layers/test-pixels|qnx/'
. "$(dirname "$0")/unit-tests.sh"
