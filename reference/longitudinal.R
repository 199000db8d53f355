# Rscript reference/longitudinal.R: ANCOVA, the mixed model for repeated measures, and the marginal tests.
source("reference/common.R")
library(nlme)

# At a cut-off when many subjects have yet to reach the later visits.
cutoff <- "2024-03-31"
seen <- subset(merge(two[c("id", "high", "age", "region")], read("visits")), date <= cutoff & !is.na(score))
weeks <- c(4, 12, 24)
later <- transform(subset(seen, week %in% weeks), at = factor(week), place = match(week, weeks))
adjusted <- na.omit(merge(later, with(subset(seen, week == 0), data.frame(id, baseline = score)))[c("id", "high", "age", "region", "baseline", "at", "place", "score")])
adjusted <- adjusted[order(adjusted$id, adjusted$place), ]
symptoms <- function(name, source, expected, statistic, ...) test(name, source, expected, "symptoms", statistic, cutoffs = cutoff, ...)
by_student <- function(estimate, error, degrees, margin = 0) list(
  z = -qnorm(pt((estimate - margin) / error, degrees)), estimate = estimate, standardError = error,
  repeatedInterval = estimate + qt(c(0.025, 0.975), degrees) * error
)
adjustment <- list(visit = 24, baselineVisit = 0, covariates = c("age", "region"))

fit <- lm(score ~ high + baseline + age + region, adjusted, at == 24)
symptoms("Analysis of covariance", "R lm", by_student(coef(fit)[["high"]], sqrt(vcov(fit)["high", "high"]), fit$df.residual), c(list(kind = "ancova"), adjustment))

# gls has no Satterthwaite's degrees of freedom, so they come from numerical derivatives of the restricted likelihood at its fit.
model <- score ~ 0 + at + at:high + baseline + age + region
fit <- gls(model, adjusted, corSymm(form = ~ place | id), varIdent(form = ~ 1 | at), control = glsControl(opt = "optim", msTol = 1e-14))
design <- cbind(model.matrix(model, adjusted), score = adjusted$score)
by_subject <- split(seq_len(nrow(adjusted)), adjusted$id)
restricted <- function(theta) {
  sigma <- matrix(0, 3, 3)
  sigma[upper.tri(sigma, TRUE)] <- theta
  roots <- lapply(by_subject, function(rows) chol(sigma[adjusted$place[rows], adjusted$place[rows], drop = FALSE]))
  whitened <- do.call(rbind, Map(function(root, rows) backsolve(root, design[rows, , drop = FALSE], transpose = TRUE), roots, by_subject))
  root <- chol(crossprod(whitened))
  last <- ncol(root)
  contrast <- match("at24:high", colnames(design))
  list(
    loss = sum(log(unlist(lapply(roots, diag)))) + sum(log(diag(root)[-last])) + root[last, last]^2 / 2,
    variance = chol2inv(root[-last, -last])[contrast, contrast]
  )
}
sigma <- getVarCov(fit, names(which(lengths(by_subject) == 3))[1])
theta <- sigma[upper.tri(sigma, TRUE)]
slope <- sapply(1:6, function(j) diff(sapply(c(-0.01, 0.01), function(step) restricted(theta + step * (1:6 == j))$variance)) / 0.02)
information <- optimHess(theta, function(theta) restricted(theta)$loss, control = list(ndeps = rep(0.01, 6)))
variance <- vcov(fit)["at24:high", "at24:high"]
symptoms("Mixed model for repeated measures", version_of("nlme"),
  by_student(coef(fit)[["at24:high"]], sqrt(variance), 2 * variance^2 / sum(slope * solve(information, slope))),
  c(list(kind = "mmrm", visits = weeks), adjustment), tolerance = 1e-4)

# Least squares with the sandwich variance, clustered by subject.
fit <- lm(score ~ 0 + at + at:high, later)
average <- rep(c(0, 1 / 3), each = 3)
terms <- rowsum(model.matrix(fit) * resid(fit), later$id) %*% summary(fit)$cov.unscaled %*% average
symptoms("Marginal means", "R lm, with a sandwich variance", list(estimate = sum(average * coef(fit)), standardError = sqrt(sum(terms^2))), list(kind = "marginal-means", visits = weeks))

pairs <- lapply(split(later, later$at), function(own) {
  arms <- split(own, own$high)
  higher <- sign(outer(arms$`1`$score, arms$`0`$score, "-")) / 2
  list(estimate = mean(higher), id = c(arms$`1`$id, arms$`0`$id),
    term = c((rowMeans(higher) - mean(higher)) / nrow(higher), (colMeans(higher) - mean(higher)) / ncol(higher)))
})
gathered <- function(part) unlist(lapply(pairs, `[[`, part))
symptoms("Marginal ranks", "R, from every pair", list(estimate = mean(gathered("estimate")), standardError = sqrt(sum((rowsum(gathered("term"), gathered("id")) / 3)^2))), list(kind = "marginal-ranks", visits = weeks))

write_cases("longitudinal")
