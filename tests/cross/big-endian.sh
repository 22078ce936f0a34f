# SPDX-License-Identifier: MIT
# The unit tests on a big-endian 32-bit CPU.
triplet=powerpc-linux-gnu emulator=qemu-ppc
. "$(dirname "$0")/unit-tests.sh"
