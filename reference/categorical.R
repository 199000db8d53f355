# Binary, ordinal and count outcomes. Run from the repository's root: Rscript reference/categorical.R
source("reference/common.R")
suppressMessages({ library(MASS); library(survival) })
week24 <- subset(merge(two, read("visits")), week == 24)
wald <- function(estimate, variance, direction, margin = 0) list(z = direction * (estimate - margin) / sqrt(variance), estimate = estimate, standardError = sqrt(variance))
of_arm <- function(fit, ...) wald(coef(fit)[["high"]], vcov(fit)["high", "high"], ...)

# The risks under the null value come from a numerical maximum, not from the paper's closed forms.
score_z <- function(factor, shift) {
  terms <- sapply(split(week24, week24$region), function(own) {
    x <- rev(tapply(own$improved, own$high, sum))
    n <- rev(as.vector(table(own$high)))
    risks <- function(control) c(factor * control + shift, control)
    range <- c(max(0, -shift), min(1, (1 - shift) / factor))
    q <- risks(optimize(function(control) sum(dbinom(x, n, risks(control), log = TRUE)), range, maximum = TRUE, tol = 1e-12)$maximum)
    w <- prod(n) / sum(n)
    c(w * (sum(c(1, -factor) * x / n) - shift), w^2 * sum(c(1, factor^2) * q * (1 - q) / n) * sum(n) / (sum(n) - 1))
  })
  sum(terms[1, ]) / sqrt(sum(terms[2, ]))
}
inverted <- function(z, margin) list(z = z(margin), repeatedInterval = sapply(c(1, -1) * qnorm(0.975), function(at) uniroot(function(effect) z(effect) - at, c(-0.99, 0.99), extendInt = "downX", tol = 1e-10)$root))
paper <- "Miettinen and Nurminen (1985), written out in R"
test("Stratified risk difference with a margin", paper, inverted(function(effect) score_z(1, effect), -0.1), "improvement", list(kind = "risk-difference", visit = 24, strata = I("region"), margin = -0.1))
test("Stratified risk ratio with a margin", paper, inverted(function(effect) score_z(exp(effect), 0), -0.2), "improvement", list(kind = "risk-ratio", visit = 24, strata = I("region"), margin = -0.2))

covariates <- c("age", "region")
fit <- glm(improved ~ high + age + region, binomial, week24, control = glm.control(1e-14))
test("Logistic regression", "R glm", of_arm(fit, 1), "improvement", list(kind = "logistic", visit = 24, covariates = covariates))
fit <- polr(factor(score) ~ high + scale(age) + region, week24, Hess = TRUE, control = list(reltol = 1e-15, maxit = 5000))
test("Proportional odds", version_of("MASS"), of_arm(fit, -1), "symptoms", list(kind = "proportional-odds", visit = 24, covariates = covariates), tolerance = 1e-4)

followed <- transform(two, end = pmin(followup_days, as.numeric(as.Date("2025-12-31") - as.Date(randomised))))
events <- subset(merge(followed, read("exacerbations")), day <= end)
followed$count <- as.vector(table(factor(events$id, followed$id)))
fit <- glm.nb(count ~ high + age + region + offset(log(end)), subset(followed, end > 0), control = glm.control(1e-12, 100))
test("Negative binomial regression", version_of("MASS"), of_arm(fit, -1), "exacerbations", list(kind = "negative-binomial", covariates = covariates))

# One spell at risk for each subject, and one for each event, whose offset keeps it out of the risk set.
spells <- rbind(transform(followed[c("id", "high", "region")], start = -1, stop = followed$end, event = 0, log_risk = 0), transform(events[c("id", "high", "region")], start = events$day - 0.5, stop = events$day, event = 1, log_risk = -30))
rates_at <- function(...) coxph(Surv(start, stop, event) ~ high + strata(region) + offset(log_risk), spells, ties = "breslow", ...)
terms <- residuals(rates_at(init = -0.1, iter.max = 0), "score", collapse = spells$id)
test("Stratified rates with a margin", version_of("survival"), list(z = -sum(terms) / sqrt(sum(terms^2)), estimate = coef(rates_at())[["high"]]), "exacerbations", list(kind = "rates", strata = I("region"), margin = -0.1))
write_cases("categorical")
