# The logrank z on Buckley-James residuals, by survfit and lm. It is positive where the treated live longer.
suppressMessages(library(survival))
buckley_james_z <- function(time, event, treated, x) {
  y <- log(time)
  path <- matrix(0, 1, ncol(x))
  repeat {
    fitted <- drop(x %*% path[nrow(path), ])
    e <- y - fitted
    seen <- event == 1 | e == max(e)
    curve <- survfit(Surv(e, seen) ~ 1, timefix = FALSE)
    mass <- -diff(c(1, curve$surv))
    beyond <- c(rev(cumsum(rev(mass * curve$time)))[-1], 0) / curve$surv
    beta <- lm.fit(cbind(1, x), ifelse(seen, y, fitted + beyond[match(e, curve$time)]))$coefficients[-1]
    again <- which(colSums(abs(t(path) - beta)) < 1e-11)
    if (length(again) > 0 || nrow(path) == 1000) break
    path <- rbind(path, beta)
  }
  beta <- colMeans(path[max(again, if (length(again) == 0) 501):nrow(path), , drop = FALSE])
  logrank <- survdiff(Surv(round(y - drop(x %*% beta), 9), event) ~ treated)
  (logrank$exp[2] - logrank$obs[2]) / sqrt(logrank$var[2, 2])
}
