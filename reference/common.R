# What the scripts of this folder share. Each writes R's results on the shipped data to the JSON file of its own name, and
# uses none of the product. A case is a design for `dsmb bounds`, or a test on an example's data, with the figures expected of it.
suppressMessages(library(jsonlite))
cases <- list()
version_of <- function(package) paste("R", package, packageVersion(package))
add <- function(name, source, tolerance, expected, ...) {
  cases[[length(cases) + 1]] <<- list(name = name, source = source, tolerance = tolerance, ..., expected = expected)
}
rule <- function(family, ...) list(family = family, ...)

read <- function(table) read.csv(file.path("examples", "simulated", paste0(table, ".csv")), colClasses = c(id = "character"))
everyone <- transform(read("subjects"), time = admission_day, high = as.numeric(arm == "High dose"), dose = c(0, 0.6, 1)[match(arm, c("Placebo", "Low dose", "High dose"))])
two <- subset(everyone, arm != "Low dose")
test <- function(name, source, expected, endpoint, statistic, arms = list(treatment = "High dose"), tolerance = 1e-5, cutoffs = "2025-12-31", ...) {
  boundary <- list(alpha = 0.05, sides = 2, rule = rule("per-look", values = I(rep(0.05 / length(cutoffs), length(cutoffs)))))
  add(name, source, tolerance, expected, example = "simulated", cutoffs = I(cutoffs), ..., test = c(list(endpoint = endpoint, statistic = statistic, boundary = boundary), arms))
}
write_cases <- function(name) {
  lines <- sapply(cases, toJSON, auto_unbox = TRUE, digits = I(11))
  writeLines(paste0("[\n", paste(lines, collapse = ",\n"), "\n]"), file.path("reference", paste0(name, ".json")))
}
