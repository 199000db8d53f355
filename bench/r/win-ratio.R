# CPU seconds for the wins and losses on one time to event, with their variance.
suppressMessages({ library(survival); library(jsonlite) })
data <- read.csv(commandArgs(TRUE)[1])
seconds <- system.time(count <- concordance(Surv(time, event) ~ treated, data)$count)[["user.self"]]
cat(toJSON(list(estimate = log(count[["concordant"]] / count[["discordant"]]), seconds = seconds), auto_unbox = TRUE, digits = NA))
