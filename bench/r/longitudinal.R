# Rscript longitudinal.R visits.csv: CPU seconds and estimates. R has no function for the marginal tests: means are timed
# by least squares with a sandwich variance, and ranks by the tests that give the estimate alone.
suppressMessages({ library(nlme); library(jsonlite) })
data <- transform(read.csv(commandArgs(TRUE)[1]), at = factor(visit))
timed <- function(work, runs = 25) {
  seconds <- numeric(runs)
  for (run in seq_len(runs)) seconds[run] <- sum(system.time(estimate <- work())[1:2])
  list(seconds = median(seconds), estimate = unname(estimate))
}
cat(toJSON(list(
  ancova = timed(function() coef(summary(lm(value ~ treated + baseline + age + site, data, visit == 6)))["treated", 1]),
  mmrm = timed(runs = 1, function() coef(gls(
    value ~ 0 + at + at:treated + baseline + age + site, data,
    corSymm(form = ~ visit | id), varIdent(form = ~ 1 | at), control = glsControl(apVar = FALSE)
  ))["at6:treated"]),
  `marginal-means` = timed(function() {
    fit <- lm(value ~ 0 + at + at:treated, data)
    average <- rep(c(0, 1 / 6), each = 6)
    variance <- sum(rowsum(model.matrix(fit) %*% (summary(fit)$cov.unscaled %*% average) * resid(fit), data$id)^2)
    sum(average * coef(fit))
  }),
  `marginal-ranks` = timed(runs = 3, function() mean(sapply(split(data, data$at), function(own) with(own,
    wilcox.test(value[treated == 1], value[treated == 0])$statistic / prod(table(treated)) - 0.5
  ))))
), auto_unbox = TRUE, digits = NA))
