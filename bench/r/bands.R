# Seconds a replicate for a five-look band on a survival difference: vectorised R, and timereg's resampling.
suppressMessages({ library(survival); library(timereg); library(jsonlite) })
input <- fromJSON(commandArgs(TRUE)[1], simplifyDataFrame = FALSE)
set.seed(1)

# Only subjects with an event have a term, so only they get a multiplier.
ids <- sort(unique(unlist(lapply(input$looks, function(look) look$id[look$event]))))
prepare <- function(look) {
  events <- which(look$event & look$time <= look$to)
  events <- events[order(look$time[events])]
  last <- !duplicated(look$time[events], fromLast = TRUE)
  arms <- lapply(0:1, function(arm) {
    own <- look$arm[events] == arm
    exits <- sort(look$time[look$arm == arm])
    share <- 1 / (length(exits) - findInterval(look$time[events[own]], exits, left.open = TRUE))
    fit <- survfit(Surv(time, event) ~ 1, data.frame(look[c("time", "event")])[look$arm == arm, ])
    at <- cumsum(own)[last] + 1
    survival <- summary(fit, times = look$time[events][last], extend = TRUE)$surv
    list(column = match(look$id[events[own]], ids), share = share, at = at, survival = survival,
         variance = survival^2 * c(0, cumsum(share^2))[at])
  })
  spread <- sqrt(arms[[1]]$variance + arms[[2]]$variance)
  lapply(arms, function(arm) c(arm, list(scale = arm$survival / spread)))
}
looks <- lapply(input$looks, prepare)

# Whole-vector operations over subjects; apply(Z, 2, cumsum) over a matrix of replicates is slower.
suprema <- function() {
  z <- rnorm(length(ids))
  process <- function(arm) arm$scale * c(0, cumsum(arm$share * z[arm$column]))[arm$at]
  vapply(looks, function(arms) max(abs(process(arms[[2]]) - process(arms[[1]]))), 0)
}
replicates <- 20000
seconds <- system.time(sup <- replicate(replicates, suprema()))[["elapsed"]]
inside <- colSums(sup[1:4, ] > input$earlier) == 0

# timereg resamples the last look alone, so it does less than a five-look band needs.
final <- data.frame(input$looks[[5]][c("time", "event", "arm")])
aalen_seconds <- function(n) system.time(aalen(Surv(time, event) ~ arm, final, n.sim = n))[["elapsed"]]
cat(toJSON(list(
  vectorised = seconds / replicates,
  criticalValue = unname(quantile(sup[5, inside], 1 - 0.01 / 0.96)),
  timereg = (aalen_seconds(150) - aalen_seconds(50)) / 100,
  version = paste(R.version$major, R.version$minor, sep = ".")
), auto_unbox = TRUE, digits = NA))
