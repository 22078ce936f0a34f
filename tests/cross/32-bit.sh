# SPDX-License-Identifier: MIT
# The unit tests on a little-endian 32-bit CPU.
triplet=arm-linux-gnueabihf emulator=qemu-arm
. "$(dirname "$0")/unit-tests.sh"
