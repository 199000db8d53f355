# Seconds, inside this process, for rpact's ten-look boundaries and for one coxph fit.
suppressMessages({ library(survival); library(rpact); library(jsonlite) })
data <- read.csv(commandArgs(TRUE)[1])
median_seconds <- function(work) median(replicate(5, system.time(work())[["elapsed"]]))
design <- function() getDesignGroupSequential(kMax = 10, alpha = 0.025, typeOfDesign = "asOF")
model <- as.formula(paste("Surv(time, event) ~ arm +", paste0("x", 1:10, collapse = " + ")))
fit <- function() coxph(model, data, ties = "breslow")
cat(toJSON(list(
  boundaries = design()$criticalValues, boundarySeconds = median_seconds(design),
  estimate = unname(coef(fit())[1]), coxSeconds = median_seconds(fit)
), auto_unbox = TRUE, digits = NA))
