# Times evd and fGarch on the data files in the working folder. Comparison.cs reads the output.
suppressPackageStartupMessages({
  library(evd)
  library(fGarch)
})

cpu <- function() sum(proc.time()[c("user.self", "sys.self")])

# The median of five batches of at least 0.2 CPU-seconds, after one run to warm up.
report <- function(key, peer, run, answers) {
  result <- run()
  seconds <- replicate(5, {
    start <- cpu()
    runs <- 0
    while (cpu() - start < 0.2) {
      run()
      runs <- runs + 1
    }
    (cpu() - start) / runs
  })
  writeLines(paste(c(key, peer, sprintf("%.17g", c(median(seconds), answers(result)))), collapse = ","))
}

maxima <- scan("gev", quiet = TRUE)
report("gev", "evd::fgev", function() fgev(maxima), function(fit) c(fit$estimate, -fit$deviance / 2))

values <- scan("gpd", quiet = TRUE)
report("gpd", "evd::fpot", function() fpot(values, 30),
       function(fit) c(log(fit$estimate[1]), fit$estimate[2], -fit$deviance / 2))

returns <- scan("garch", quiet = TRUE)
report("garch", "fGarch::garchFit", function() garchFit(~ garch(1, 1), data = returns, trace = FALSE),
       function(fit) c(coef(fit), -fit@fit$llh))

set.seed(1)
report("logistic", "evd::rmvevd", function() rmvevd(1e6, dep = 0.5, model = "log", d = 11, mar = c(1, 1, 1)),
       function(rows) c(mean(rows[, 1] <= 5), mean(rowSums(rows > 5) == 0)))

# One row a forecast: the 99% VaR and ES from the last refit, at the volatility that every earlier loss implies.
walk <- function(losses, window = 1000, refit = 50, tail = 0.01) {
  do.call(rbind, lapply(seq(window, length(losses) - 1, by = refit), function(end) {
    garch <- garchFit(~ garch(1, 1), data = losses[(end - window + 1):end], trace = FALSE)
    p <- as.list(coef(garch))
    residuals <- residuals(garch, standardize = TRUE)
    threshold <- sort(residuals)[0.9 * window]
    gpd <- as.list(fpot(residuals, threshold, std.err = FALSE)$estimate)
    var <- threshold + qgpd(1 - tail / 0.1, 0, gpd$scale, gpd$shape)
    es <- (var + gpd$scale - gpd$shape * threshold) / (1 - gpd$shape)
    shocks <- losses[end:(min(end + refit, length(losses)) - 1)] - p$mu
    variance <- stats::filter(p$omega + p$alpha1 * shocks^2, p$beta1, "recursive", init = garch@h.t[window])
    p$mu + outer(sqrt(as.numeric(variance)), c(var, es))
  }))
}

losses <- scan("walk", quiet = TRUE)
report("walk", "fGarch and evd", function() walk(losses),
       function(forecasts) c(sum(losses[-(1:1000)] > forecasts[, 1]), colMeans(forecasts)))
