# The five-look scenario of test/support/simulated.js, in rpact.
suppressMessages(library(rpact))
design <- getDesignGroupSequential(kMax = 5, alpha = 0.025, sided = 1, typeOfDesign = "asOF")
seconds <- system.time(result <- getSimulationSurvival(
  design, lambda2 = 0.05776, hazardRatio = 0.75, directionUpper = FALSE, accrualTime = c(0, 24),
  maxNumberOfSubjects = 1000, plannedEvents = 1:5 * 100, maxNumberOfIterations = 10000, seed = 1
))[["elapsed"]]
cat(jsonlite::toJSON(list(
  seconds = seconds, power = result$overallReject, duration = result$studyDuration,
  events = result$expectedNumberOfEvents, byLook = as.vector(result$rejectPerStage)
), auto_unbox = TRUE, digits = 6))
