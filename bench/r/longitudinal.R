# Rscript longitudinal.R visits.csv: CPU seconds and estimates. R has no function for the marginal tests, so they are
# timed by the fits that give their estimates alone, without the variance.
suppressMessages({ library(nlme); library(jsonlite) })
data <- transform(read.csv(commandArgs(TRUE)[1]), at = factor(visit))
timed <- function(work, runs = 5) {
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
  `marginal-means` = timed(function() mean(coef(lm(value ~ 0 + at + at:treated, data))[7:12])),
  `marginal-ranks` = timed(runs = 3, function() mean(sapply(split(data, data$at), function(own) with(own,
    wilcox.test(value[treated == 1], value[treated == 0])$statistic / prod(table(treated)) - 0.5
  ))))
), auto_unbox = TRUE, digits = NA))
