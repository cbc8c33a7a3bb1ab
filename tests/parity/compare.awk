# Usage: awk -f compare.awk FIRST SECOND
# Every field of FIRST must be in SECOND: texts the same, and numbers the same to 1e-12, relative
# to the field's largest entry where that is above 1. Multipliers come from an inner iteration,
# and agree to 1e-8.
function magnitude(x) {
  return x < 0 ? -x : x
}

function is_number(word) {
  return word ~ /^-?[0-9.]+(e[-+][0-9]+)?$/
}

function agree(first, second,    a, b, count, scale, tolerance, k) {
  count = split(first, a, " ")
  if (count != split(second, b, " "))
    return 0
  scale = 1
  tolerance = a[1] ~ /multipliers/ ? 1e-8 : 1e-12
  for (k = 2; k <= count; k++)
    if (is_number(a[k]) && magnitude(a[k] + 0) > scale)
      scale = magnitude(a[k] + 0)
  for (k = 2; k <= count; k++) {
    if (is_number(a[k]) && is_number(b[k])) {
      if (magnitude(a[k] - b[k]) > tolerance * scale)
        return 0
    } else if (a[k] != b[k] && !(a[k] ~ /^-?inf$/ && a[k] == tolower(b[k]))) {
      return 0 # C prints inf where the hosts print Inf
    }
  }
  return 1
}

$1 == "call" { call = $0 }
$1 ~ /\.(elapsed|time)$/ { next }
# The fields of one call are found by name, and its warnings by their order.
{ key = call ": " $1 " #" ++seen[FILENAME, call, $1] }
NR == FNR { keys[++total] = key; first[key] = $0; next }
{ second[key] = $0 }

END {
  for (k = 1; k <= total; k++) {
    key = keys[k]
    if (!(key in second) || !agree(first[key], second[key])) {
      printf "%s\n  %s: %s\n  %s: %s\n", key, ARGV[1], first[key], ARGV[2], second[key]
      failed = 1
    }
  }
  exit failed || !total
}
