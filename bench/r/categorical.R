# CPU seconds and figures for binary, ordinal and count outcomes.
suppressMessages({ library(jsonlite); library(MASS); library(survival) })
data <- transform(read.csv(commandArgs(TRUE)[1]), site = factor(site))
timed <- function(work, figures, runs = 1) {
  seconds <- system.time(for (run in seq_len(runs)) fit <- work())[["user.self"]]
  list(seconds = seconds / runs, figures = figures(fit))
}
wald <- function(fit) list(estimate = coef(fit)[["treated"]], z = coef(fit)[["treated"]] / sqrt(vcov(fit)["treated", "treated"]))
# With no margin, Miettinen and Nurminen's z is Mantel and Haenszel's on either scale.
risks <- timed(function() with(data, mantelhaen.test(treated, binary, site, correct = FALSE)), function(fit) list(z = sign(log(fit$estimate[[1]])) * sqrt(fit$statistic[[1]])), 20)

# Each subject's follow-up, in spells that end at their events.
spells <- transform(data, id = seq_along(time))[rep(seq_len(nrow(data)), data$count + 1), ]
spells$order <- sequence(data$count + 1)
spells <- transform(spells, start = ceiling((order - 1) * time / (count + 1)), stop = ceiling(order * time / (count + 1)), event = order <= count)
cat(toJSON(list(
  "risk-difference" = risks,
  "risk-ratio" = risks,
  logistic = timed(function() glm(binary ~ treated + age + site, binomial, data), wald, 3),
  "proportional-odds" = timed(function() polr(factor(grade) ~ treated + I((age - 60) / 10) + site, data, Hess = TRUE), wald),
  "negative-binomial" = timed(function() glm.nb(count ~ treated + age + site + offset(log(time)), data), wald),
  rates = timed(function() coxph(Surv(start, stop, event) ~ treated + strata(site), spells, cluster = id, ties = "breslow"), function(fit) list(estimate = coef(fit)[[1]], z = sign(coef(fit)[[1]]) * sqrt(fit$rscore[[1]])))
), auto_unbox = TRUE, digits = NA))
