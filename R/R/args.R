# Further arguments of the user's functions, which optim() takes in its dots and we in `args`.

# The data travel in dots, so they are not copied, and none of their names can clash with ours.
bind_args <- function(callback, args, depth = 0L) {
  if (is.function(callback)) {
    return(do.call(function(...) function(x) callback(x, ...), as.list(args), quote = TRUE))
  }
  if (is_sum(callback) && depth < deepest_sum) {
    callback[["terms"]] <- lapply(callback[["terms"]], bind_args, args, depth + 1L)
  }
  callback
}

bind_derivatives <- function(options, args) {
  for (name in c("gradient", "hessian")) {
    if (is.function(options[[name]])) options[[name]] <- bind_args(options[[name]], args)
  }
  options
}

# A name in the dots that a function also has as an argument was most likely meant for it.
check_dots <- function(dots, objective, args, call) {
  for (callback in functions_of(objective)) {
    meant <- dots[dots %in% names(formals(callback))[-1L] & !dots %in% c(names(args), "")]
    for (name in meant) {
      advice <- sprintf("to pass it to the function, use `args = list(%s = ...)`", name)
      if (!name %in% mirror_about()$options) {
        refuse(sprintf("unknown option `%s`; %s", name, advice), call)
      }
      text <- sprintf("`%s` is taken as the solver's option; %s", name, advice)
      raise("warning", "args", text, call)
    }
  }
}

# R takes `x = 3` for `x0` and `d = 3` for `domain`, and shifts the other arguments along.
abbreviation_hint <- function(message, call) {
  solvers <- c("objective", "x0", "domain")
  given <- setdiff(names(call), c("", solvers))
  taken <- pmatch(given, setdiff(solvers, names(call)))
  first <- match(FALSE, is.na(taken))
  if (is.na(first) || !grepl("(^|:)(amdr?|md|mirror_flow)$", deparse(call[[1L]])[[1L]]) ||
    !grepl("`(objective|x0|domain)`|needs a name", message)) {
    return("")
  }
  sprintf(
    ". R took `%s` as short for `%s`; to pass it to the function, use `args = list(%s = ...)`",
    given[[first]], setdiff(solvers, names(call))[[taken[[first]]]], given[[first]]
  )
}
