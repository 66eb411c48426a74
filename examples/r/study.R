# Calls an analysis, streams a recording, and loads a study's results. Usage: Rscript study.R URL FILE.csv
library(httr)

arguments <- commandArgs(trailingOnly = TRUE)
server <- sub("/$", "", arguments[1])
key <- add_headers(Authorization = paste("Bearer", Sys.getenv("CARDIOMESH_KEY")))

post <- function(route, body = NULL, ...) {
  # By default jsonlite would round numbers to four decimals.
  json <- if (is.null(body)) "{}" else jsonlite::toJSON(body, auto_unbox = TRUE, digits = NA)
  response <- POST(paste0(server, "/v1/", route), key, content_type_json(), body = json, query = list(...))
  if (http_error(response)) stop(content(response)$message, call. = FALSE)
  content(response)
}

# I() keeps a single sample a list.
channels <- function(rows) list(list(name = "vo2", times = I(rows$`time (s)`), values = I(rows$`vo2 (mL/min)`)))

breaths <- subset(read.csv(arguments[2], check.names = FALSE), !is.na(`vo2 (mL/min)`))
options <- list(onsets = I(c(360, 1080, 1800)))

# An analysis on its own stores nothing.
fit <- post("kinetics:fit", list(signals = list(channels = channels(breaths)), options = options))
cat(sprintf("tau = %.1f s\n", fit$phases[[1]]$tau$value))

# A request id makes a creation safe to repeat.
plan <- list(rules = list(list(id = "steps", analysis = list(kinetics = options))))
study <- post("studies", list(plan = plan), study_id = "r-example", request_id = "example")$name
subject <- post(paste0(study, "/subjects"), subject_id = "p1", request_id = "example")$name
recording <- post(paste0(subject, "/recordings"), recording_id = "visit", request_id = "example")$name

# One batch for each minute. A batch that is sent again under its number is stored only once.
minutes <- split(breaths, breaths$`time (s)` %/% 60)
for (sequence in seq_along(minutes)) {
  batch <- list(source = "cart", sequence = sequence, channels = channels(minutes[[sequence]]))
  post(paste0(recording, ":appendBatch"), batch)
}

invisible(post(paste0(recording, ":close")))
while (post(paste0(recording, ":finishAnalyses"))$pendingAnalyses > 0) Sys.sleep(1)

table <- stop_for_status(GET(paste0(server, "/", study, "/results.csv"), key))
results <- read.csv(text = content(table, "text", encoding = "UTF-8"), colClasses = c(subject = "character"))
print(subset(results, quantity == "phases[0].tau", c(subject, recording, value, low, high)), digits = 3)
