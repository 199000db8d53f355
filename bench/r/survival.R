# CPU seconds for the Wald tests and the comparisons of curves: the median of three runs, or one run of crr.
suppressMessages({ library(survival); library(cmprsk); library(jsonlite) })
data <- read.csv(commandArgs(TRUE)[1])
timed <- function(work, runs = 3) {
  seconds <- numeric(runs)
  for (run in seq_len(runs)) seconds[run] <- system.time(value <- unname(work()))[["user.self"]]
  list(estimate = value[1], standardError = sqrt(value[2]), seconds = median(seconds))
}
first <- function(coefficients, variance) c(coefficients[1], variance[1, 1])
between <- function(estimates, errors) c(diff(estimates), sum(errors^2))
curves <- function() survfit(Surv(time, cause == 1) ~ treated, data)
cat(toJSON(auto_unbox = TRUE, digits = NA, list(
  "cox-wald" = timed(function() with(coxph(Surv(time, cause == 1) ~ treated + age + score + male, data), first(coefficients, var))),
  "survival-at" = timed(function() with(summary(curves(), times = 730), between(surv, std.err))),
  "restricted-mean" = timed(function() with(summary(curves(), rmean = 730), between(table[, "rmean"], table[, "se(rmean)"]))),
  "cumulative-incidence" = timed(function() {
    with(summary(survfit(Surv(time, factor(cause)) ~ treated, data), times = 730), between(pstate[, 2], std.err[, 2]))
  }),
  "fine-gray" = timed(function() with(crr(data$time, data$cause, data[c("treated", "age", "score", "male")]), first(coef, var)), 1)
)))
