# Rscript reference/survival.R: Wald tests, comparisons of curves, and competing events.
source("reference/common.R")
suppressMessages({ library(survival); library(cmprsk) })
survival <- version_of("survival")

# `benefit` is 1 if a larger estimate is better.
wald <- function(estimate, variance, benefit = -1, margin = 0) {
  list(z = unname(benefit * (estimate - margin) / sqrt(variance)), estimate = unname(estimate), standardError = unname(sqrt(variance)))
}
tight <- coxph.control(eps = 1e-12, toler.chol = 1e-13, iter.max = 50)

fit <- coxph(Surv(time, admitted) ~ high + age + disease + strata(region), two, ties = "efron", control = tight)
test("Cox Wald test, with strata and a margin", survival, wald(coef(fit)[1], vcov(fit)[1, 1], margin = 0.2), "admission",
  list(kind = "cox-wald", covariates = c("age", "disease"), strata = I("region"), ties = "efron", margin = 0.2))
fit <- coxph(Surv(time, admitted) ~ I(arm == "Low dose") + high + age, everyone, ties = "efron", robust = TRUE, control = tight)
test("Global Cox Wald test, robust variance", survival,
  list(chiSquare = list(statistic = drop(coef(fit)[1:2] %*% solve(vcov(fit)[1:2, 1:2], coef(fit)[1:2])))), "admission",
  list(kind = "cox-wald", covariates = I("age"), ties = "efron", variance = "robust"), list(treatments = c("Low dose", "High dose")))

curves <- survfit(Surv(time, admitted) ~ high, two)
at <- summary(curves, times = 365)
test("Survival at a time", survival, wald(diff(at$surv), sum(at$std.err^2), 1), "admission", list(kind = "survival-at", time = 365))
areas <- summary(curves, rmean = 540)$table
test("Restricted mean", survival, wald(diff(areas[, "rmean"]), sum(areas[, "se(rmean)"]^2), 1), "admission", list(kind = "restricted-mean", time = 540))

# Leaving the trial, with which death competes.
leavers <- c("Lost to follow-up", "Withdrew consent")
leaving <- list(leaving = list(kind = "time-to-event", table = "subjects", time = "followup_days", better = "later",
  event = list(column = "status", values = leavers, censored = I("In follow-up"), competing = I("Died"))))
two$cause <- with(two, (status %in% leavers) + 2 * (status == "Died"))
curves <- survfit(Surv(followup_days, factor(cause)) ~ high, two)
incidence <- function(time) with(summary(curves, times = time), wald(diff(pstate[, 2]), sum(std.err[, 2]^2)))
test("Cumulative incidence at a time", survival, incidence(540), "leaving", list(kind = "cumulative-incidence", time = 540), endpoints = leaving)
times <- c(180, 365, 540)
add("Band for a difference in cumulative incidence", survival, 1e-5, list(curve = lapply(times, function(time) incidence(time)[-1])),
  example = "simulated", cutoffs = I("2025-12-31"), endpoints = leaving,
  band = list(endpoint = "leaving", treatment = "High dose", estimator = "aalen-johansen", alpha = 0.05,
    rule = rule("per-look", values = I(0.05)), domains = list(list(at = times)), replicates = 1000, seed = 1))
fit <- with(two, crr(followup_days, cause, model.matrix(~ high + age + region)[, -1], gtol = 1e-12, maxiter = 50))
test("Fine-Gray test", version_of("cmprsk"), wald(fit$coef[1], fit$var[1, 1]), "leaving", list(kind = "fine-gray", covariates = c("age", "region")), endpoints = leaving)

write_cases("survival")
