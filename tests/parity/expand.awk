# Drops comments, and prints each line once for every combination of its alternatives a|b|c.
function expand(line,    before, after, choices, count, k) {
  if (!match(line, /[^(), |]+(\|[^(), |]+)+/)) {
    print line
    return
  }
  before = substr(line, 1, RSTART - 1)
  after = substr(line, RSTART + RLENGTH)
  count = split(substr(line, RSTART, RLENGTH), choices, "|")
  for (k = 1; k <= count; k++)
    expand(before choices[k] after)
}

!/^(#|$)/ { expand($0) }
