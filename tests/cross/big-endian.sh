# SPDX-License-Identifier: MIT
# The unit tests on a big-endian 32-bit CPU.
triplet=powerpc-linux-gnu emulator=qemu-ppc
# qemu-ppc 7.2 lacks mffscrn, which the C library's sin() runs for this test's reference.
# tests/layers/kernels-cross.sh compares the pixels instead.
cannot_run='layers/test-pixels'
. "$(dirname "$0")/unit-tests.sh"
