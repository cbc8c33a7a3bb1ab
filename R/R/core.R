# The way into the compiled core, which holds every check, default and message.

# `call` is the user's call, and is evaluated only when there is a condition to raise.
run <- function(command, arguments, call = sys.call(sys.parent())) {
  reply <- .Call(c_run, command, arguments, interactive())
  if (length(reply) > 1L) {
    for (condition in reply[-1L]) raise(condition[[1L]], condition[[2L]], condition[[3L]], call)
  }
  reply[[1L]]
}

raise <- function(type, id, message, call) {
  classes <- paste0("mirroropt_", c(id, type))
  if (type == "error") {
    stop(errorCondition(message, class = classes, call = call))
  }
  warning(warningCondition(message, class = classes, call = call))
}

# For the few errors about things that only R has.
refuse <- function(message, call = sys.call(sys.parent())) {
  raise("error", "input", message, call)
}

# Runs a command whose first argument is an objective and whose last holds the options.
run_objective <- function(command, objective, arguments, options, args) {
  if (!is.null(args)) {
    if (!is.list(args)) {
      refuse("args must be a list", sys.call(sys.parent()))
    }
    if (length(args) > 0L && !is.function(objective)) {
      refuse("args is only for an objective that is a function", sys.call(sys.parent()))
    }
    objective <- bind_args(objective, args)
    options[["gradient"]] <- bind_args(options[["gradient"]], args)
    if (is.list(options[["control"]])) {
      options$control[["gradient"]] <- bind_args(options$control[["gradient"]], args)
    }
  }
  run(command, c(list(objective), arguments, list(options)), sys.call(sys.parent()))
}

# The data travel in dots, so they are not copied, and none of their names can clash with ours.
bind_args <- function(callback, args) {
  if (!is.function(callback)) {
    return(callback)
  }
  do.call(function(...) function(x) callback(x, ...), as.list(args), quote = TRUE)
}

mirror_about <- function() {
  run("about", list())
}
