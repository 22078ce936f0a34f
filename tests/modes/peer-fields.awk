# Picks fields out of what edid-decode prints, in the terms of corpus.jq.
function put(text) { print name, text }
function rest() { return substr($0, index($0, ": ") + 2) }

$1 == "==" { name = $2 }
/^Block [0-9]+, / { is_base = $2 == "0," }

is_base && /^    Manufacturer: / { put("maker " $2) }
is_base && /^    Model: / { put("product " $2) }
is_base && /^    (Made in|Model year): / { put("year " $NF) }
is_base && /^    Maximum image size: / { put("size " $4 " " $7) }
is_base && /^    Gamma: / { put("gamma " $2 + 0) }
is_base && /^    Red  : / { put(sprintf("red %.0f %.0f", $3 * 1024, $4 * 1024)) }
is_base && /Display Product Name: '[ -~]*[!-~]'$/ { put("name " substr(rest(), 2, length(rest()) - 2)) }
is_base && /Monitor ranges/ { split(rest(), word, " "); put("range " word[1] " " word[4]) }

/^    [^ ]/ { format = $1 }
/^      Max channels: / && format != "AC-4:" { put("channels " $3) }
/^      Maximum bit rate: / { put("bit-rate " $4) }
/^      Supported sample rates \(kHz\): / { put("rates " rest()) }
/^    Source physical address: / { put("cec " $4) }
/^    Maximum TMDS (clock|Character Rate): [1-9]/ { put("tmds " $(NF - 1)) }
/^    VRRmin: / { put("vrr-min " $2) }
/^    VRRmax: / { put("vrr-max " $2) }
/^    Video latency: [0-9]/ { put("latency " $3 - 3) } # this release adds 1 where it should take 2
/^    Desired content max luminance: [1-9]/ { put("luminance " int(substr($6, 2))) }
/^      Hybrid Log-Gamma$/ { put("HLG") }
/^      SMPTE ST2084$/ { put("SMPTE ST 2084") }
/^    BT2020RGB$/ { put("BT.2020 RGB") }
/^ +Min(imum)? (Vertical )?Refresh Rate: / { put("min-refresh " $(NF - 1)) }
/^    Display native pixel format: / { put("native " $NF) }
/^    Num horizontal tiles: / { put("tiles " $4 " " $8) }
