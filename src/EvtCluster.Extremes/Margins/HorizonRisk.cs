namespace EvtCluster.Extremes.Margins;

/// <summary>The risk of the loss summed over several observations, simulated from a GARCH fit with no ball.</summary>
/// <param name="Observations">The horizon.</param>
/// <param name="Paths">The number of simulated paths.</param>
/// <param name="Rows">One for each level.</param>
public sealed record HorizonRisk(int Observations, int Paths, HorizonRow[] Rows)
{
    /// <summary>What a sum of losses over several rows takes for granted.</summary>
    public string Assumption { get; } =
        "Exposures are held constant, as if the book were traded back to them after every row.";
}

/// <summary>Figures in loss units; null, with a warning, where they are infinite or too rare to simulate.</summary>
/// <param name="Level">The level.</param>
/// <param name="ValueAtRisk">The simulated VaR.</param>
/// <param name="ValueAtRiskError">Its standard error from the simulation alone.</param>
/// <param name="ExpectedShortfall">The simulated ES.</param>
/// <param name="ExpectedShortfallError">Its standard error from the simulation alone.</param>
public sealed record HorizonRow(
    double Level,
    double? ValueAtRisk,
    double? ValueAtRiskError,
    double? ExpectedShortfall,
    double? ExpectedShortfallError);
