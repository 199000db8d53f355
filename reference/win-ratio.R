# Rscript reference/win-ratio.R: the win ratio, pair by pair.
source("reference/common.R")
suppressMessages(library(survival))
treated <- subset(two, high == 1)
control <- subset(two, high == 0)
outlasts <- function(a, b) outer(seq_len(nrow(a)), seq_len(nrow(b)), function(i, j) b$admitted[j] == 1 & (a$time[i] > b$time[j] | (a$time[i] == b$time[j] & a$admitted[i] == 0)))
figures <- function(won, lost, margin = 0) {
  terms <- c(rowSums(won) / sum(won) - rowSums(lost) / sum(lost), colSums(won) / sum(won) - colSums(lost) / sum(lost))
  estimate <- log(sum(won) / sum(lost))
  list(wins = sum(won), losses = sum(lost), ties = sum(!won & !lost), estimate = estimate, standardError = sqrt(sum(terms^2)), z = (estimate - margin) / sqrt(sum(terms^2)))
}
won <- outlasts(treated, control)
lost <- t(outlasts(control, treated))
count <- concordance(Surv(time, admitted) ~ high, two)$count
test("Win ratio on one endpoint", version_of("survival"),
  list(wins = count[["concordant"]], losses = count[["discordant"]], estimate = log(count[["concordant"]] / count[["discordant"]])),
  "admission", list(kind = "win-ratio"))

visit <- subset(read("visits"), week == 12 & as.Date(date) <= as.Date("2025-12-31"))
gap <- outer(visit$score[match(treated$id, visit$id)], visit$score[match(control$id, visit$id)], "-")
gap[is.na(gap) | won | lost] <- 0
test("Win ratio, then an outcome, with a margin", "Every pair, written out in R", figures(won | gap < 0, lost | gap > 0, -0.1),
  "admission", list(kind = "win-ratio", then = I("score"), margin = -0.1),
  endpoints = list(
    admission = fromJSON("examples/simulated/plan.json", simplifyVector = FALSE)$endpoints$admission,
    score = list(kind = "outcome", table = "visits", where = list(week = I(12)), value = "score", date = "date", better = "lower")
  ))
write_cases("win-ratio")
