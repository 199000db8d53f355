# Rscript reference/figures.R: boundaries, rank and score tests, and bands.
source("reference/common.R")
suppressMessages({ library(survival); library(nlme); library(rpact); library(mvtnorm) })

## Boundaries
rates <- c(0.2, 0.45, 0.7, 1)
bounds <- function(name, expected, design, source = version_of("rpact"), tolerance = 1e-5) add(name, source, tolerance, expected, design = design)
rpact_design <- function(...) getDesignGroupSequential(tolerance = 1e-10, ...)
one_sided <- function(...) list(alpha = 0.025, sides = 1, information = rates, ...)
for (family in list(
  list(rule("obrien-fleming"), typeOfDesign = "asOF"), list(rule("pocock"), typeOfDesign = "asP"),
  list(rule("power", theta = 3), typeOfDesign = "asKD", gammaA = 3), list(rule("hwang-shih-decani", gamma = -2), typeOfDesign = "asHSD", gammaA = -2)
)) {
  design <- do.call(rpact_design, c(family[-1], list(informationRates = rates)))
  bounds(paste("Spending:", family[[1]]$family), list(boundaries = design$criticalValues), one_sided(rule = family[[1]]))
}
bounds("Wang-Tsiatis", list(boundaries = rpact_design(kMax = 4, alpha = 0.05, sided = 2, typeOfDesign = "WT", deltaWT = 0.25)$criticalValues),
  list(alpha = 0.05, sides = 2, information = 1:4, rule = rule("wang-tsiatis", delta = 0.25)))
bounds("A separate harm boundary",
  list(harmBoundaries = -rpact_design(alpha = 0.1, typeOfDesign = "asP", informationRates = rates)$criticalValues),
  one_sided(rule = rule("obrien-fleming"), harm = list(alpha = 0.1, rule = rule("pocock"))))
for (binding in c(FALSE, TRUE)) {
  design <- rpact_design(typeOfDesign = "asOF", typeBetaSpending = "bsKD", gammaB = 2, beta = 0.2, bindingFutility = binding, informationRates = rates)
  bounds(paste("Beta spending,", if (binding) "binding" else "not binding"), list(boundaries = design$criticalValues, futilityBoundaries = design$futilityBounds),
    one_sided(rule = rule("obrien-fleming"), futility = list(beta = 0.2, rule = rule("power", theta = 2), binding = binding)), tolerance = 1e-4)
}

# The chance that standard normal statistics with independent increments stay within limits.
within <- function(lower, upper, information, mean = 0) {
  pmvnorm(lower - mean, upper - mean, sigma = sqrt(outer(information, information, pmin) / outer(information, information, pmax)), algorithm = Miwa(4096))[1]
}
obf <- rpact_design(typeOfDesign = "asOF", informationRates = rates)$criticalValues
power <- function(drift, z = 1.4) {
  gained <- rates[3:4] - rates[2]
  1 - within(c(-Inf, -Inf), (obf[3:4] * sqrt(rates[3:4]) - z * sqrt(rates[2])) / sqrt(gained), gained, drift * sqrt(gained))
}
trend <- 1.4 / sqrt(rates[2])
bounds("Conditional and predictive power", list(conditionalPower = list(
  design = power(3), trend = power(trend), null = power(0),
  predictive = integrate(function(drift) sapply(drift, power) * dnorm(drift, trend, 1 / sqrt(rates[2])), -12, 16)$value
)), one_sided(rule = rule("obrien-fleming"), z = c(0.5, 1.4), effect = 3), version_of("mvtnorm"))
repeated_p <- function(look, z) {
  uniroot(function(alpha) rpact_design(alpha = alpha, typeOfDesign = "asOF", informationRates = rates)$criticalValues[look] - z, c(1e-3, 0.45), tol = 1e-9)$root
}
bounds("Repeated p-values", list(repeatedPValues = mapply(repeated_p, 1:3, c(2, 2.2, 2.9))), one_sided(rule = rule("obrien-fleming"), z = c(2, 2.2, 2.9)))
spent <- 2 * pnorm(qnorm(0.0125) / sqrt(0.7))
after <- uniroot(function(b) 1 - within(c(-Inf, -Inf), c(qnorm(1 - spent), b), rates[3:4]) - 0.025, c(1, 3), tol = 1e-10)$root
bounds("Alpha retrieved after an overruled crossing",
  list(boundaries = c(obf[1:2], qnorm(1 - spent), after), inference = list(look = 4, pValue = 1 - within(c(-Inf, -Inf), c(qnorm(1 - spent), 2.1), rates[3:4]))),
  one_sided(rule = rule("obrien-fleming"), afterOverrule = "retrieve", z = c(1, 3.5, 2, 2.1)), version_of("mvtnorm"))

## Tests, on the simulated example with all its data
survival <- version_of("survival")
fitted <- function(fit) list(estimate = unname(coef(fit)[1]), standardError = sqrt(vcov(fit)[1, 1]))
tight <- coxph.control(eps = 1e-12, toler.chol = 1e-13, iter.max = 50)

for (rho in 0:1) {
  fit <- survdiff(Surv(time, admitted) ~ high + strata(region), two, rho = rho)
  test(paste("Stratified rank test, rho", rho), survival,
    c(list(z = sqrt(fit$chisq), information = fit$var[1, 1]), fitted(coxph(Surv(time, admitted) ~ high + strata(region), two, ties = "breslow"))),
    "admission", list(kind = "rank", rho = rho, strata = I("region")))
}
km <- survfit(Surv(time, admitted) ~ 1, two)
before <- c(1, head(km$surv, -1))
weight <- sqrt(before) * (1 - before)
y1 <- sapply(km$time, function(t) sum(two$time >= t & two$high)); y0 <- km$n.risk - y1
d1 <- sapply(km$time, function(t) sum(two$time == t & two$high & two$admitted)); d0 <- km$n.event - d1
variances <- c(pooled = sum(weight^2 * y1 * y0 * km$n.event / km$n.risk^2), "by-arm" = sum(weight^2 * (y0^2 * d1 + y1^2 * d0) / km$n.risk^2))
variances["average"] <- mean(variances)
for (kind in names(variances)) {
  test(paste("Weighted rank test,", kind, "variance"), "Lai and Su (1) and (4), written out in R",
    list(z = -sum(weight * (d1 - km$n.event * y1 / km$n.risk)) / sqrt(variances[[kind]]), information = variances[[kind]]),
    "admission", list(kind = "rank", rho = 0.5, gamma = 1, variance = kind))
}
both <- list(treatments = c("Low dose", "High dose"))
fit <- survdiff(Surv(time, admitted) ~ arm, everyone)
test("Global logrank test of three arms", survival, list(chiSquare = list(statistic = fit$chisq, boundary = qchisq(0.95, 2))), "admission", list(kind = "rank"), both)
scores <- c(1, 0.6, 0)
test("Logrank test for trend", survival, list(z = -sum(scores * (fit$obs - fit$exp)) / sqrt(drop(scores %*% fit$var %*% scores))),
  "admission", list(kind = "rank"), list(scores = list(Placebo = 0, "Low dose" = 0.6, "High dose" = 1)))

# Gu and Ying's score: the covariates are fitted under the null, and the full model is evaluated there.
cox_score <- function(data, response, covariates, ties = "breslow", null = 0, robust = FALSE) {
  data$shift <- null * data$high
  nuisance <- coxph(as.formula(paste(response, "~ offset(shift) +", covariates)), data, ties = ties, control = tight)
  full <- as.formula(paste(response, "~ high +", covariates))
  at_null <- coxph(full, data, ties = ties, init = c(null, coef(nuisance)), control = coxph.control(iter.max = 0), model = TRUE)
  terms <- residuals(at_null, "score", collapse = data$id) %*% at_null$var[, 1] / at_null$var[1, 1]
  variance <- if (robust) sum(terms^2) else 1 / at_null$var[1, 1]
  fit <- coxph(full, data, ties = ties, control = tight, model = TRUE)
  estimates <- if (robust) list(estimate = unname(coef(fit)[1]), standardError = sqrt(sum(residuals(fit, "dfbeta", collapse = data$id)[, 1]^2))) else fitted(fit)
  c(list(z = -sum(terms) / sqrt(variance), information = 1 / at_null$var[1, 1]^2 / variance), estimates)
}
response <- "Surv(time, admitted)"
cox <- function(...) list(kind = "cox-score", ...)
inverted <- sapply(c(-1, 1) * qnorm(0.975), function(z) uniroot(function(null) cox_score(two, response, "age + region", null = null)$z - z, c(-3, 2), tol = 1e-10)$root)
test("Cox score test, with the interval from inverting it", survival, c(cox_score(two, response, "age + region"), list(scoreInterval = inverted)), "admission", cox(covariates = c("age", "region")))
test("Cox score test, Efron's ties and strata", survival, cox_score(two, response, "age + disease + strata(sex)", "efron"), "admission",
  cox(covariates = c("age", "disease"), strata = I("sex"), ties = "efron"))
test("Cox score test against a margin", survival, cox_score(two, response, "age", null = log(1.3)), "admission", cox(covariates = I("age"), margin = log(1.3)))
test("Cox score test, robust variance", survival, cox_score(two, response, "age + disease", "efron", robust = TRUE), "admission",
  cox(covariates = c("age", "disease"), ties = "efron", variance = "robust"))
spells <- subset(merge(two, read("steroids")), start < time)
spells <- transform(spells, ends = admitted & stop >= time, stop = pmin(stop, time))
test("Cox score test, time-dependent covariate", survival, cox_score(spells, "Surv(start, stop, ends)", "age + steroids", robust = TRUE), "admission",
  cox(covariates = I("age"), variance = "robust", timeDependent = list(table = "steroids", start = "start", stop = "stop", covariates = I("steroids"))))
everyone$treatment <- relevel(factor(everyone$arm), "Placebo")
start <- c(0, 0, coef(coxph(Surv(time, admitted) ~ age, everyone, ties = "breslow", control = tight)))
test("Global Cox score test", survival, list(chiSquare = list(statistic = coxph(Surv(time, admitted) ~ treatment + age, everyone, ties = "breslow", init = start)$score)),
  "admission", cox(covariates = I("age")), both)

linear <- function(beta) {
  x <- cbind(two$high, two$disease == "Severe")
  risk <- drop(1 + x %*% beta)
  parts <- lapply(which(two$admitted == 1), function(i) {
    set <- two$time >= two$time[i]
    moments <- cov.wt((x / risk)[set, , drop = FALSE], risk[set] / sum(risk[set]), method = "ML")
    list(score = x[i, ] / risk[i] - moments$center, information = moments$cov)
  })
  list(score = Reduce(`+`, lapply(parts, `[[`, "score")), inverse = solve(Reduce(`+`, lapply(parts, `[[`, "information"))))
}
at_null <- linear(c(0, uniroot(function(b) linear(c(0, b))$score[2], c(-0.5, 5), tol = 1e-12)$root))
beta <- c(0, 0.5)
for (step in 1:60) beta <- beta + with(linear(beta), drop(inverse %*% score)) / 2
test("Cox score test, linear relative risk", "Gu and Ying (1) and (2), written out in R",
  list(z = -at_null$score[1] * sqrt(at_null$inverse[1, 1]), information = 1 / at_null$inverse[1, 1], estimate = beta[1], standardError = sqrt(linear(beta)$inverse[1, 1])),
  "admission", cox(covariates = I("disease"), relativeRisk = "linear"))

gehan <- function(b) { e <- log(two$time) - b * two$age; sum(two$admitted * rowSums(pmax(-outer(e, e, "-"), 0))) }
two$residual <- 100 + round(log(two$time) - optimize(gehan, c(-1, 1), tol = 1e-12)$minimum * two$age, 5)
test("Accelerated-life rank test", paste(survival, "on Gehan residuals"), list(z = sqrt(survdiff(Surv(residual, admitted) ~ high, two)$chisq)),
  "admission", list(kind = "accelerated-life", covariates = I("age")))

# Each subject's terms in the pseudo-score at a cut-off; a subject may have two events on one day.
rate_terms <- function(cutoff) {
  entered <- subset(transform(two, end = pmin(followup_days, as.numeric(as.Date(cutoff) - as.Date(randomised)))), end >= 0)
  events <- subset(merge(entered, read("exacerbations")), day <= end)
  times <- sort(unique(events$day))
  at_risk <- outer(entered$end, times, ">=")
  counts <- unclass(table(factor(events$id, entered$id), factor(events$day, times)))
  centred <- outer(entered$high, colSums(at_risk * entered$high) / colSums(at_risk), "-")
  setNames(rowSums(centred * (counts - at_risk * rep(colSums(counts) / colSums(at_risk), each = nrow(entered)))), entered$id)
}
cutoffs <- c("2024-05-31", "2025-12-31")
terms <- lapply(cutoffs, rate_terms)
correlation <- sum(terms[[1]] * terms[[2]][names(terms[[1]])]) / sqrt(sum(terms[[1]]^2) * sum(terms[[2]]^2))
first <- qnorm(1 - 0.025 / 2)
second <- uniroot(function(b) 0.95 - within(-c(first, b), c(first, b), c(correlation^2, 1)), c(1, 3), tol = 1e-10)$root
test("Rates at the second of two looks", "Cook and Lawless (1996), written out in R", list(z = -sum(terms[[2]]) / sqrt(sum(terms[[2]]^2)), boundary = list(value = second, tolerance = 1e-3)),
  "exacerbations", list(kind = "rates"), cutoffs = cutoffs)

visits <- merge(two[c("id", "high")], read("visits"))
week24 <- subset(visits, week == 24)
welch <- function(values, high) with(t.test(values[high == 1], values[high == 0]), list(z = -unname(statistic), estimate = -diff(unname(estimate)), standardError = stderr))
test("Means at a visit", "R t.test", welch(week24$score, week24$high), "symptoms", list(kind = "means", visit = 24))
wide <- na.omit(reshape(subset(visits, week <= 24, c(id, high, week, score)), idvar = c("id", "high"), timevar = "week", direction = "wide"))
test("Area under the curve", "R t.test", with(wide, welch(2 * score.0 + 6 * score.4 + 10 * score.12 + 6 * score.24, high)), "symptoms", list(kind = "area-under-curve", visits = c(0, 4, 12, 24)))
fit <- with(week24, prop.test(rev(tapply(improved, high, sum)), rev(table(high)), correct = FALSE))
test("Proportions at a visit", "R prop.test", list(z = sqrt(unname(fit$statistic)), repeatedInterval = as.vector(fit$conf.int)), "improvement", list(kind = "proportions", visit = 24))
fit <- with(week24, wilcox.test(score[high == 1], score[high == 0], exact = FALSE, correct = FALSE))
test("Mann-Whitney test at a visit", "R wilcox.test", list(nominalPValue = fit$p.value, estimate = unname(fit$statistic) / prod(table(week24$high)) - 0.5), "symptoms", list(kind = "mann-whitney", visit = 24))
fit <- summary(lme(score ~ high * week, visits, ~ week | id, control = lmeControl(opt = "optim", msTol = 1e-14, tolerance = 1e-10, niterEM = 500)))$tTable["high:week", ]
test("Random-effects slopes", version_of("nlme"), list(z = -fit[["t-value"]], estimate = fit[["Value"]], standardError = fit[["Std.Error"]]), "symptoms", list(kind = "slopes"), tolerance = 1e-4)

pieces <- survSplit(Surv(time, admitted) ~ ., two, cut = c(179.5, 364.5), episode = "piece")
fit <- coxph(Surv(tstart, time, admitted) ~ age + high:factor(piece), pieces, ties = "breslow", control = tight)
add("Band for a time-varying log hazard ratio", survival, 1e-5,
  list(curve = lapply(2:4, function(j) list(estimate = unname(coef(fit)[j]), standardError = sqrt(vcov(fit)[j, j])))),
  example = "simulated", cutoffs = I("2025-12-31"),
  band = list(endpoint = "admission", treatment = "High dose", hazardRatio = list(intervals = c(0, 180, 365), covariates = I("age")), alpha = 0.05,
    rule = rule("per-look", values = I(0.05)), domains = list(list(from = 0, to = 600)), replicates = 1000, seed = 1))

write_cases("figures")
