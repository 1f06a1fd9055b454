# Fits six families to a CSV file of one column with fitdistrplus, and tests
# each: Rscript fit_fitdistrplus.R FILE

# actuar has the log-logistic.
suppressPackageStartupMessages(library(actuar))

path <- commandArgs(trailingOnly = TRUE)[1]
values <- scan(path, skip = 1, quiet = TRUE)
for (family in c("exp", "gamma", "weibull", "lnorm", "norm", "llogis")) {
  fitted <- fitdistrplus::fitdist(values, family)
  cat(family, fitted$loglik, fitdistrplus::gofstat(fitted)$ks, "\n")
}
