# CPU seconds for a weighted logrank test with Cox's estimate, and for the logrank test on Buckley-James residuals.
suppressMessages(library(jsonlite))
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "../../reference/buckley-james.R"))
data <- read.csv(commandArgs(TRUE)[1])
seconds <- function(work) system.time(work)[["user.self"]]
rank <- seconds({ survdiff(Surv(time, event) ~ treated, data, rho = 1); fit <- coxph(Surv(time, event) ~ treated, data, ties = "breslow") })
squares <- seconds(z <- with(data, buckley_james_z(time, event, treated, cbind(age, score))))
cat(toJSON(list(rank = rank, estimate = unname(coef(fit)), squares = squares, z = z), auto_unbox = TRUE, digits = NA))
