# CF's times: numbers in units such as "days since 2020-01-01", in a calendar.

# Dates or times where the calendar is R's own, and otherwise text. NULL for
# numbers that are no times.
cf_times <- function(values, units, calendar) {
  units <- plain_time_units(units)
  if (!grepl(" (since|after|from) ", units) || !is.numeric(values) ||
        !isTRUE(all(abs(values) < 1e19))) {
    return(NULL)
  }
  need_package("CFtime", "to read the times of NetCDF files")
  calendar <- sub("^(gregorian)?$", "standard", ascii_lower(calendar))
  # CFtime knows no weeks, nor that months of 30 days can be divided.
  days <- c(week = 7, month = if (calendar == "360_day") 30)
  days <- unname(days[sub("s? .*", "", units)])
  if (!is.na(days)) {
    return(cf_times(days * values, sub("^\\w+", "days", units), calendar))
  }
  stamps <- tryCatch(utc_stamps(values, units, calendar), error = \(error) NULL)
  if (!is.null(stamps)) as_r_times(stamps, calendar)
}

# The standard calendar is the Julian one before 15 October 1582.
as_r_times <- function(times, calendar) {
  first <- c(standard = "1582-10-15", proleptic_gregorian = "0-1-1")[calendar]
  dates <- as.Date(times, "%Y-%m-%d")
  if (!isTRUE(all(dates >= as.Date(first)))) {
    times
  } else if (all(nchar(times) == 10)) {
    dates
  } else {
    as.POSIXct(times, "UTC", format = "%Y-%m-%d %H:%M:%OS")
  }
}

# UDUNITS allows spellings of the origin that CFtime does not take.
plain_time_units <- function(units) {
  rules <- c(
    " +" = " ", "(?<=\\d)t(?=\\d)" = " ", " ?(z|utc|gmt)$" = "",
    "( \\d{8})(\\d)" = "\\1 \\2",
    " (\\d{4})/?(\\d\\d)/?(\\d\\d)\\b" = " \\1-\\2-\\3",
    "(-\\d\\d) (\\d\\d)(\\d\\d)(\\d\\d)" = "\\1 \\2:\\3:\\4",
    "(since \\d+)$" = "\\1-1-1", "(-\\d+ \\d\\d?)$" = "\\1:0",
    "(:[0-9.]+) ?([+-]\\d\\d?):?(\\d\\d)$" = "\\1 \\2:\\3"
  )
  units <- ascii_lower(units)
  for (k in names(rules)) units <- gsub(k, rules[[k]], units, perl = TRUE)
  units
}

# CFtime leaves times in the zone of their origin, and takes only rising ones.
utc_stamps <- function(values, units, calendar) {
  distinct <- sort(unique(values))
  time <- CFtime::CFtime(units, calendar, distinct)
  stamps <- CFtime::as_timestamp(time, "timestamp")
  zone <- as.integer(CFtime::timezone(time))
  if (zone != 0) {
    units <- paste("seconds since", stamps[1])
    seconds <- CFtime::offsets(CFtime::CFtime(units, calendar, stamps))
    minutes <- zone - 40 * trunc(zone / 100)
    stamps <- utc_stamps(seconds - 60 * minutes, units, calendar)
  }
  if (calendar != "none") chartr("T", " ", stamps)[match(values, distinct)]
}
