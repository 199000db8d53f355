# CPU seconds for the exact comparison of two rates, from the subjects' rows.
suppressMessages(library(jsonlite))
data <- read.csv(commandArgs(TRUE)[1])
analyse <- function() with(data, poisson.test(rowsum(event, treated)[2:1], rowsum(time, treated)[2:1]))
seconds <- system.time(for (call in 1:200) fit <- analyse())[["user.self"]] / 200
cat(toJSON(list(figures = log(unname(c(fit$estimate, fit$conf.int))), seconds = seconds), auto_unbox = TRUE, digits = NA))
