# The exact case split and repeated-significance spending. Run from the project's root.
source("reference/common.R")

counts <- function(totals, most, spent = NULL) lapply(seq_along(totals), function(k) c(
  list(cases = list(boundary = most[k])),
  if (!is.null(spent)) list(alphaSpent = list(value = spent[k], tolerance = 5e-7))
))
totals <- c(31, 48, 68)
spent <- c(0.002703, 0.009177, 0.018982)
add("Case split at 3 to 1", "gsDesign's vaccine vignette", 0, counts(totals, c(13, 24, 37), spent),
  split = list(allocation = 3, margin = log(0.7), cases = totals, alpha = 0.025, rule = rule("hwang-shih-decani", gamma = -3)))
totals <- c(32, 62, 92, 120, 164)
add("Posterior rule of the BNT162b2 trial", "Protocol C4591001, interim analysis plan", 0, counts(totals, c(6, 15, 25, 35, 53)),
  split = list(allocation = 1, margin = log(0.7), cases = totals, alpha = 0.025, rule = rule("posterior", prior = c(0.700102, 1), thresholds = c(rep(0.995, 4), 0.986))))

events <- tapply(two$admitted, two$high, sum)[c("1", "0")]
years <- tapply(two$time, two$high, sum)[c("1", "0")]
chance <- plogis(0.1)
most <- qbinom(0.025, sum(events), chance) - 1
tail <- pbinom(most, sum(events), chance)
fit <- poisson.test(events, years, conf.level = 1 - 2 * tail)
add("Case split against a margin", "R stats: pbinom and poisson.test", 1e-7,
  list(cases = list(treatment = unname(events[1]), total = sum(events), boundary = most), alphaSpent = tail, z = -qnorm(pbinom(unname(events[1]), sum(events), chance)),
    estimate = log(unname(fit$estimate)), repeatedInterval = log(as.vector(fit$conf.int))),
  example = "simulated", cutoffs = I("2025-12-31"),
  test = list(endpoint = "admission", treatment = "High dose", statistic = list(kind = "case-split", margin = 0.1),
    boundary = list(alpha = 0.025, sides = 1, rule = rule("per-look", values = I(0.025)))))

# In log time z is an Ornstein-Uhlenbeck process. Its generator is diagonalised on two grids, and the results extrapolated.
on_grid <- function(b, ratio, sides, cells) {
  h <- (b + if (sides == 2) b else 6) / cells
  x <- b - h * (seq_len(cells) - 0.5)
  flow <- dnorm(b - h * (0:cells)) * c(2, rep(1, cells - 1), if (sides == 2) 2 else 0) / (2 * h^2)
  generator <- diag(-(flow[-1] + flow[-(cells + 1)]) / dnorm(x))
  inner <- seq_len(cells - 1)
  generator[cbind(inner, inner + 1)] <- generator[cbind(inner + 1, inner)] <- flow[inner + 1] / sqrt(dnorm(x[inner]) * dnorm(x[inner + 1]))
  modes <- eigen(generator, symmetric = TRUE)
  weights <- drop(sqrt(h * dnorm(x)) %*% modes$vectors)^2
  sapply(ratio, function(own) sides * pnorm(-b) + sum(weights * (1 - own^modes$values)))
}
beyond <- function(b, ratio, sides) (4 * on_grid(b, ratio, sides, 200) - on_grid(b, ratio, sides, 100)) / 3
for (sides in 1:2) {
  alpha <- 0.025 * sides
  times <- c(0.1, 0.25, 0.6, 1)
  b <- uniroot(function(b) beyond(b, 10, sides) - alpha, c(2.5, 3.2), tol = 1e-9)$root
  spent <- beyond(b, times / 0.1, sides)
  add(paste("Spending: repeated-significance,", c("one side", "two sides")[sides]), "R eigen, on the generator of z in log time", 1e-6, list(alphaSpent = spent),
    design = list(alpha = alpha, sides = sides, information = times, rule = rule("repeated-significance", from = 0.1)))
}
write_cases("case-split")
