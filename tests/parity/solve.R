# Usage: Rscript solve.R DATA OBJECTS CALLS
# Evaluates the calls, and prints each answer as lines of "field values...".
library(mirroropt)
files <- commandArgs(TRUE)

data <- unname(as.matrix(read.table(files[1])))
A <- data[, 1:4]
b <- data[, 5]
y <- data[, 6]
B <- data[, 5:6]
Q <- crossprod(A)
C <- A[1:2, ]
X <- t(C)
W <- A[, 1:2]
sparse <- function(m) Matrix::Matrix(m, sparse = TRUE)
quartic <- function(x) list(value = sum((x - b[1:4])^4) / 4, gradient = (x - b[1:4])^3)
quartic_hessian <- function(x) diag(3 * (x - b[1:4])^2)
describe <- function(object) capture.output(print(object))
softmax <- function(zeta) exp(zeta - max(zeta)) / sum(exp(zeta - max(zeta)))
logarithm <- log
source(files[2])

print_field <- function(name, value) {
  if (is.list(value)) {
    for (field in names(value)) print_field(paste0(name, ".", field), value[[field]])
  } else if (length(value) > 0) {
    words <- if (is.character(value)) value else sprintf("%.17g", as.double(value))
    writeLines(paste(c(name, words), collapse = " "))
  }
}

print_warning <- function(condition) {
  print_field("warning", conditionMessage(condition))
  invokeRestart("muffleWarning")
}

for (call in readLines(files[3])) {
  print_field("call", call)
  tryCatch(
    print_field("out", withCallingHandlers(eval(str2lang(call)), warning = print_warning)),
    mirroropt_error = function(condition) print_field("error", conditionMessage(condition))
  )
}
