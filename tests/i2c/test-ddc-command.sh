# SPDX-License-Identifier: MIT
# devgctl ddc, through the soft module to the simulated monitor.
. "$(dirname "$0")/../support/lib.sh"
need jq

ddc() { devgctl ddc --device soft "$@"; }
gives() { [ "$(jq -cs "$1" out)" = "$2" ] || fail "$1 is not $2 in: $(cat out)"; }

expect 0 devgctl ddc
holds out '^brightness +75 of 100$'
holds out '^input +dp-1$'
holds err 'simulated monitor'

expect 0 ddc --json set Brightness 40% brightness 15+ 0x12 90- volume 0x10 input HDMI1 power off
gives 'map(.value)' '[40,55,0,16,17,4]'
gives 'map(.verified)' '[true,true,true,true,false,false]'

expect 0 ddc --json capabilities
gives '.[0] | [.model, (.features | map(.code))]' '["devgkit soft",[16,18,96,98,214]]'
gives '.[0].features[2].choices | map(.name)' '["dp-1","hdmi-1","hdmi-2"]'
expect 0 ddc features
holds out '^0xd6  power: on standby suspend off hard-off$'

# What the monitor cannot or will not do.
expect 1 ddc get sharpness contrast
holds err 'sharpness: the monitor has no feature 0x87'
holds out '^contrast +50 of 100$'
expect 1 ddc set brightness 101
holds err 'from 0 to 100'
expect 3 ddc --module-options ci-ignore-set set brightness 10
holds err 'did not take 10'
expect 0 ddc --module-options ci-ignore-set --no-verify set brightness 10
holds out '\(sent\)$'
expect 1 ddc --module-options ci-absent get
holds err 'does not answer DDC/CI'
expect 0 ddc --module-options ci-busy=1,ci-bad-checksum=1 get brightness
holds out '75 of 100'

# Wrong usage is found before anything is set.
for words in 'set' 'set brightness' 'set brightness 10 contrast' 'set brightness 10 input vga-9' \
	'set input 1+' 'set brightness 101%' 'set brightness +5' 'set brightness 65536' 'get 10' \
	'get 0x100' 'capabilities now' 'dim' '--no-verify set brightness 5+' '--bus 1 get'; do
	# shellcheck disable=SC2086
	expect 2 ddc $words
	[ ! -s out ] || fail "ddc $words did something: $(cat out)"
done

touch not-a-bus
expect 1 devgctl ddc --bus ./not-a-bus
holds err 'not an I2C bus'
