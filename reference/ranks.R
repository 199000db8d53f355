# Rscript reference/ranks.R: weights for the rank test, and the Buckley-James adjustment.
source("reference/common.R")
source("reference/buckley-james.R")

# `weigh` takes a stratum's event times, and its pooled survival before and after each.
weighted_z <- function(data, stratum, weigh) {
  sums <- rowSums(sapply(split(data, stratum), function(own) {
    curve <- summary(survfit(Surv(time, admitted) ~ 1, own))
    share <- sapply(curve$time, function(t) mean(own$high[own$time >= t]))
    observed <- sapply(curve$time, function(t) sum(own$high * own$admitted * (own$time == t)))
    w <- weigh(curve$time, c(1, head(curve$surv, -1)), curve$surv)
    with(curve, c(sum(w * (observed - n.event * share)), sum(w^2 * n.event * share * (1 - share) * (n.risk - n.event) / pmax(1, n.risk - 1))))
  }))
  list(z = -sums[1] / sqrt(sums[2]), information = sums[2])
}
psi <- function(u) abs(qnorm(u) - integrate(qnorm, u, 1, rel.tol = 1e-9)$value / (1 - u))
written <- paste("Lai and Su (1) and (2) on the curves of", version_of("survival"))
test("Normal scores, stratified", written, weighted_z(two, two$region, function(t, before, after) sapply(1 - (before + after) / 2, psi)),
  "admission", list(kind = "rank", weight = list(score = "normal"), strata = I("region")))
test("Modest weights, stratified", written, weighted_z(two, two$disease, function(t, before, after) 1 / pmax(before, min(1, after[t <= 200]))),
  "admission", list(kind = "rank", weight = list(modest = 200), strata = I("disease")))
test("Weights by time", written, weighted_z(two, 1, function(t, before, after) 2 * (t >= 119)),
  "admission", list(kind = "rank", weight = list(byTime = list(list(from = 0, value = 0), list(from = 119, value = 2)))))

test("Accelerated-life rank test, Buckley-James fit", paste(version_of("survival"), "on Buckley-James residuals"),
  list(z = buckley_james_z(two$time, two$admitted, two$high, model.matrix(~ age + disease, two)[, -1])),
  "admission", list(kind = "accelerated-life", covariates = c("age", "disease"), fit = "buckley-james"))
write_cases("ranks")
