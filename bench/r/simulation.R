# rpact's simulation of the designs in bench/simulation-speed.js: Rscript simulation.R TRIALS [futility]
# With "five-looks" in place of "futility", it is the scenario of that name in test/support/simulated.js.
suppressMessages(library(rpact))
given <- commandArgs(trailingOnly = TRUE)
looks <- if ("five-looks" %in% given) 5 else 4
design <- if ("futility" %in% given) {
  getDesignGroupSequential(
    kMax = looks, alpha = 0.025, sided = 1, typeOfDesign = "asOF",
    beta = 0.2, typeBetaSpending = "bsOF", bindingFutility = FALSE
  )
} else {
  getDesignGroupSequential(kMax = looks, alpha = 0.025, sided = 1, typeOfDesign = "asOF")
}
seconds <- system.time(result <- getSimulationSurvival(
  design, lambda2 = 0.05776, hazardRatio = 0.75, directionUpper = FALSE, accrualTime = c(0, 24),
  maxNumberOfSubjects = 200 * looks, plannedEvents = 100 * seq_len(looks),
  maxNumberOfIterations = as.integer(given[1]), seed = 1
))[["elapsed"]]
cat(jsonlite::toJSON(list(
  seconds = seconds, power = result$overallReject, duration = result$studyDuration,
  events = result$expectedNumberOfEvents, byLook = as.vector(result$rejectPerStage)
), auto_unbox = TRUE, digits = 6))
