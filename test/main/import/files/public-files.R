# Rscript test/main/import/files/public-files.R FOLDER: a digest of each table's cells as haven and readxl read them, for
# test/main/import/public-files.test.js. A number has 12 digits, a date has no time of day, and a missing value is empty.
text <- function(x) {
  if (is.na(x)) return("")
  if (inherits(x, c("Date", "POSIXct"))) return(format(x, "%Y-%m-%d", tz = "UTC"))
  if (is.character(x)) x <- trimws(x)
  plain <- !is.logical(x) && (!is.character(x) || grepl("^-?[0-9]+([.][0-9]+)?$", x))
  if (plain) sub("e([+-])0", "e\\1", sprintf("%.11e", as.numeric(x))) else as.character(x)
}

digest <- function(rows) {
  lines <- sub("\t+$", "", vapply(rows, paste, "", collapse = "\t"))
  file <- tempfile()
  writeBin(charToRaw(enc2utf8(paste(lines[lines != ""], collapse = "\n"))), file)
  unname(tools::md5sum(file))
}

rows_of <- function(data) lapply(seq_len(nrow(data)), function(row) vapply(data, function(x) text(x[[row]]), ""))

folder <- commandArgs(TRUE)[1]
digests <- list()
for (file in list.files(folder, "[.](xpt[58]?|sas7bdat|xlsx?)$", recursive = TRUE)) {
  path <- file.path(folder, file)
  if (grepl("xpt|sas7bdat", file)) {
    data <- if (grepl("xpt", file)) haven::read_xpt(path) else haven::read_sas(path)
    # A SAS date is kept as its day number until the plan reads it.
    data[] <- lapply(data, function(x) if (inherits(x, "Date")) as.numeric(x) + 3653 else x)
    digests[[file]] <- list(digest(c(list(names(data)), rows_of(data))))
  } else {
    # readxl stops at a chart sheet.
    sheets <- lapply(readxl::excel_sheets(path), function(sheet) tryCatch(
      suppressMessages(readxl::read_excel(path, sheet, col_names = FALSE, col_types = "list")), error = function(e) NULL))
    digests[[file]] <- lapply(Filter(length, sheets), function(data) digest(rows_of(data)))
  }
}
cat(jsonlite::toJSON(digests, auto_unbox = TRUE, pretty = TRUE), "\n")
