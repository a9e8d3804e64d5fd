# The figures that FitTests, IntervalTests, DiagnosticTests and GarchTests take from evd and fGarch.
# Run from the checkout's root: Rscript tests/peers/one_series.R
suppressPackageStartupMessages({
  library(evd)
  library(fGarch)
})
show <- function(name, values) cat(name, ":", sprintf("%.10g", values), "\n")

sea <- read.csv("samples/port-pirie.csv")[[1]]
fit <- fgev(sea)
show("Port Pirie location, scale, shape", fit$estimate)
show("  their standard errors", fit$std.err)
level <- fgev(sea, prob = 0.01)
show("  delta interval of the 100-year level", level$estimate[1] + qnorm(c(0.025, 0.975)) * level$std.err[1])

fire <- read.csv("samples/danish-fire.csv")[[2]]
fit <- fpot(fire, 10)
show("Danish scale, shape", fit$estimate)
show("  their standard errors", fit$std.err)
invisible(capture.output(ends <- confint(profile(fit, mesh = fit$std.err / 50))))
show("  profile intervals", t(ends))

returns <- read.csv("samples/dem-gbp.csv")[[1]]
peaks <- clusters(-returns, 0.8, r = 5, cmax = TRUE)
show("DEM/GBP clusters, the sum of their peaks", c(length(peaks), sum(peaks)))
show("  extremal index", exi(-returns, 0.8, r = 0))

fit <- garchFit(~ garch(1, 1), returns, cond.dist = "QMLE", trace = FALSE)
show("GARCH mean return, omega, alpha, beta", coef(fit))
show("  their standard errors", fit@fit$se.coef)
show("  log-likelihood, next volatility", c(-fit@fit$llh, predict(fit, 1)$standardDeviation))

fit <- as.list(coef(garchFit(~ aparch(1, 1), returns, delta = 2, include.delta = FALSE, trace = FALSE)))
show("GJR mean loss, omega, alpha, beta, gamma",
     with(fit, c(-mu, omega, alpha1 * (1 - gamma1)^2, beta1, 4 * alpha1 * gamma1)))
