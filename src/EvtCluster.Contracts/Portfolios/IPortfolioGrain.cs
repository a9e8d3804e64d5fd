using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Contracts;

/// <summary>
/// Positions on a dataset and the models fitted to them. The key is its name. Queries read the last finished fit, and
/// never wait for a refit or a sweep. Changes are recorded under the name in <c>by</c>.
/// </summary>
[Alias("evt.portfolio-grain")]
public interface IPortfolioGrain : IGrainWithStringKey
{
    /// <summary>
    /// Creates or changes the portfolio, and returns once it is fitted. If it cannot be fitted, nothing changes.
    /// </summary>
    [Alias("Put"), ResponseTimeout(CallTimes.Fitting)]
    Task<Portfolio> PutAsync(PortfolioDefinition definition, string by);

    /// <summary>The definition and headline figures.</summary>
    [Alias("Get")]
    Task<Portfolio> GetAsync();

    /// <summary>Fits to the dataset's newest version, unless that is done already.</summary>
    [Alias("Refit"), ResponseTimeout(CallTimes.Fitting)]
    Task<Portfolio> RefitAsync();

    /// <summary>How much the book can lose in the next period. Null asks for the portfolio's own levels.</summary>
    [Alias("GetForecast"), ResponseTimeout(CallTimes.Fitting)]
    Task<PortfolioForecast> GetForecastAsync([Immutable] ForecastOptions? options);

    /// <summary>VaR and ES of the book's loss. Null asks for the portfolio's own options.</summary>
    [Alias("GetRisk"), ResponseTimeout(CallTimes.Fitting)]
    Task<PortfolioRisk> GetRiskAsync([Immutable] RiskOptions? options);

    /// <summary>The same for other positions on the same data. Nothing is saved.</summary>
    [Alias("WhatIf"), ResponseTimeout(CallTimes.Fitting)]
    Task<PortfolioRisk> WhatIfAsync(Dictionary<string, double> positions, RiskOptions? options);

    /// <summary>The joint model of the positions' block maxima.</summary>
    [Alias("GetJointFit")]
    Task<JointFit> GetJointFitAsync();

    /// <summary>The probability of a joint event under that model, and its worst case.</summary>
    [Alias("GetProbability"), ResponseTimeout(CallTimes.Fitting)]
    Task<PortfolioProbability> GetProbabilityAsync(JointQuery query);

    /// <summary>Starts a sweep on the current fit.</summary>
    [Alias("StartSweep"), ResponseTimeout(CallTimes.Fitting)]
    Task<Job> StartSweepAsync(SweepRequest request, JobOrigin origin);

    /// <summary>Starts a backtest. The options are the flags of <c>evt backtest</c> without their dashes.</summary>
    [Alias("StartBacktest"), ResponseTimeout(CallTimes.Fitting)]
    Task<Job> StartBacktestAsync(Dictionary<string, string> options, JobOrigin origin);

    /// <summary>
    /// Starts a calibration of δ. The options are the flags of <c>evt calibrate</c> without their dashes.
    /// </summary>
    [Alias("StartCalibration"), ResponseTimeout(CallTimes.Fitting)]
    Task<Job> StartCalibrationAsync(Dictionary<string, string> options, JobOrigin origin);

    /// <summary>Removes the portfolio with its fits, jobs, runs and schedules.</summary>
    [Alias("Delete"), ResponseTimeout(CallTimes.Fitting)]
    Task DeleteAsync(string by);
}
