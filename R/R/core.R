# The way into the compiled core, which holds every check, default and message.

# `call` is the user's call, and is evaluated only when there is a condition to raise.
run <- function(command, arguments, call = sys.call(sys.parent())) {
  reply <- .Call(c_run, command, arguments, interactive())
  if (length(reply) > 1L) raise_all(reply, call)
  reply[[1L]]
}

raise_all <- function(reply, call) {
  for (condition in reply[-1L]) raise(condition[[1L]], condition[[2L]], condition[[3L]], call)
}

# Makes the function that checks a list and gives it its class. Data are converted there once, so
# that repeated solves need not.
constructor <- function(command, class) {
  force(command)
  force(class)
  function(object) {
    for (k in seq_along(object)) {
      if (is.object(object[[k]])) object[[k]] <- as_plain(object[[k]], names(object)[[k]])
    }
    reply <- .Call(c_run, command, list(object), FALSE)
    if (length(reply) > 1L) raise_all(reply, sys.call(sys.parent()))
    class(object) <- class
    object
  }
}

new_objective <- constructor("check_objective", "mirroropt_objective")
new_domain <- constructor("check_domain", "mirroropt_domain")

raise <- function(type, id, message, call) {
  classes <- paste0("mirroropt_", c(id, type))
  if (type == "error") {
    message <- paste0(message, abbreviation_hint(message, call))
    stop(errorCondition(message, class = classes, call = call))
  }
  warning(warningCondition(message, class = classes, call = call))
}

# For the few errors about things that only R has.
refuse <- function(message, call = sys.call(sys.parent())) {
  raise("error", "input", message, call)
}

# Runs a command whose first argument is an objective and whose last holds the options. `dots` are
# the names of those that came in the dots.
run_objective <- function(command, objective, arguments, options, args, dots = NULL) {
  if (length(dots) > 0L) {
    check_dots(dots, objective, args, sys.call(sys.parent()))
  }
  if (!is.null(args)) {
    if (!is.list(args)) {
      refuse("args must be a list", sys.call(sys.parent()))
    }
    if (length(args) > 0L && length(functions_of(objective)) == 0L) {
      refuse("args is only for an objective that is a function, or has one", sys.call(sys.parent()))
    }
    objective <- bind_args(objective, args)
    options <- bind_derivatives(options, args)
    if (is.list(options[["control"]])) {
      options[["control"]] <- bind_derivatives(options[["control"]], args)
    }
  }
  run(command, c(list(objective), arguments, list(options)), sys.call(sys.parent()))
}

mirror_about <- function() {
  run("about", list())
}
