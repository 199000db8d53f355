# Rscript reference/rules.R: stated boundaries, a test's own looks, sequential p-values and resizing.
source("reference/common.R")
suppressMessages({ library(rpact); library(mvtnorm) })
below <- function(upper, information) {
  if (length(upper) == 1) return(pnorm(upper))
  correlation <- sqrt(outer(information, information, pmin) / outer(information, information, pmax))
  pmvnorm(upper = upper, corr = correlation, algorithm = Miwa(steps = 2048))[1]
}
solve <- function(f, range) uniroot(f, range, tol = 1e-11)$root
one_sided <- function(...) list(alpha = 0.025, sides = 1, ...)

information <- c(10, 22, 31, 50)
early <- qnorm(1 - c(0.001, 0.006))
rest <- solve(function(b) 1 - below(c(early, b), information[c(1, 3, 4)]) - 0.025, c(1, 3))
add("Stated p-values, with the rest of alpha", version_of("mvtnorm"), 1e-5,
  list(boundaries = list("0" = early[1], "2" = early[2], "3" = rest), alphaSpent = c(0.001, 0.001, 1 - below(early, information[c(1, 3)]), 0.025)),
  design = one_sided(information = information, rule = rule("typed", scale = "p", values = list(0.001, NA, 0.006, "rest"))))

own <- getDesignGroupSequential(tolerance = 1e-10, typeOfDesign = "asP", informationRates = c(10, 31) / 31)$criticalValues
add("A test's own looks", version_of("rpact"), 1e-5, list(boundaries = list("0" = own[1], "2" = own[2])),
  design = one_sided(information = information, looks = c(1, 3), rule = rule("pocock")))

add("Sequential p-value", "gMCPLite's vignette on graphical multiplicity", 1e-5, list(sequentialPValue = 0.12322),
  design = one_sided(information = c(529, 700, 800), spendingTime = c(185, 245, 295) / 295, z = qnorm(1 - c(0.2, 0.15, 0.1)), rule = rule("obrien-fleming")))

design <- getDesignInverseNormal(tolerance = 1e-10, typeOfDesign = "asOF", informationRates = c(0.5, 1))
# rpact takes each stage's own z, and weights them as planned.
stages <- getDataset(cumulativeEvents = c(150, 430), cumulativeLogRanks = c(1.7, 2.3), cumulativeAllocationRatios = c(1, 1))
results <- getAnalysisResults(design, stages, directionUpper = TRUE)
power <- function(n) pnorm(1.7 * sqrt((n - 150) / 150) - (design$criticalValues[2] - 1.7 * sqrt(0.5)) / sqrt(0.5))
add("Resizing, with the weighted statistic", paste(version_of("rpact"), "and Mehta and Pocock's formula"), 1e-5,
  list(boundaries = design$criticalValues, resize = list(conditionalPower = power(300), planned = which(power(151:900) >= 0.9)[1] + 150),
    looks = list("1" = list(z = results$.stageResults$combInverseNormal[2])), inference = list(pValue = results$finalPValues[2])),
  design = one_sided(information = c(150, 430) / 4, size = c(150, 430), spendingTime = c(0.5, 1), z = c(1.7, 2.3), rule = rule("obrien-fleming"),
    resize = list(look = 1, zone = c(0.36, 0.9), power = 0.9, atMost = 2)))

write_cases("rules")
