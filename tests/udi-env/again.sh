# SPDX-License-Identifier: MIT
# The framework's own tests, through UDI and back.
. "${top_srcdir:-$(dirname "$0")/../..}/tests/support/lib.sh"

for test in commit display scenes; do
	DEVG_TEST_VIA=udi "$top_builddir/tests/core/test-$test"
done
DEVG_TEST_VIA=udi "$top_builddir/tests/core/test-threads" \
	waits_notifications_and_mode_switches_can_all_run_at_once

# Without the extensions, those that do not ask which planes the chip has.
DEVG_TEST_VIA=udi-plain "$top_builddir/tests/core/test-scenes" \
	every_number_of_planes_gives_the_same_pixels planes_with_limits_give_the_same_pixels \
	a_driver_that_refuses_what_it_advertised_gives_the_same_pixels \
	composing_only_the_damage_is_exact_in_every_depth
