using System.Text.Json.Serialization;

namespace EvtCluster.Extremes.Margins;

/// <summary>
/// The risk at one level, in loss units. A figure is null where it was not asked for or the model has none, and, with a
/// warning, where it is infinite. An interval is [low, high], with null for an end that the data does not bound.
/// </summary>
public sealed record RiskRow
{
    /// <summary>The probability of a loss no larger than the VaR.</summary>
    public double Level { get; init; }

    /// <summary>The return period asked for, whose return level is the VaR.</summary>
    public double? ReturnPeriod { get; init; }

    /// <summary>The fitted quantile.</summary>
    public double? ValueAtRisk { get; init; }

    /// <summary>The mean loss beyond it.</summary>
    public double? ExpectedShortfall { get; init; }

    /// <summary>
    /// The extremal upper semideviation: the tail probability times (ES - mean). Threshold models only.
    /// </summary>
    public double? Semideviation { get; init; }

    /// <summary>The same from the data alone.</summary>
    public double? EmpiricalSemideviation { get; init; }

    /// <summary>The mean plus the weight times <see cref="Semideviation"/>.</summary>
    public double? MeanSemideviation { get; init; }

    /// <summary>The greatest VaR in the ball.</summary>
    public double? RobustValueAtRisk { get; init; }

    /// <summary>The greatest ES in the ball.</summary>
    public double? RobustExpectedShortfall { get; init; }

    /// <summary>The sampling uncertainty of the VaR, if the model is right.</summary>
    [JsonIgnore]
    public Interval? ValueAtRiskBounds { get; init; }

    /// <summary><see cref="ValueAtRiskBounds"/> as the [low, high] of JSON.</summary>
    [Obsolete("Use ValueAtRiskBounds. This form is kept for JSON.")]
    public double?[]? ValueAtRiskInterval
    {
        get => ValueAtRiskBounds?.ToPair();
        init => ValueAtRiskBounds = Interval.FromPair(value);
    }

    /// <summary>The sampling uncertainty of the ES, if the model is right.</summary>
    [JsonIgnore]
    public Interval? ExpectedShortfallBounds { get; init; }

    /// <summary><see cref="ExpectedShortfallBounds"/> as the [low, high] of JSON.</summary>
    [Obsolete("Use ExpectedShortfallBounds. This form is kept for JSON.")]
    public double?[]? ExpectedShortfallInterval
    {
        get => ExpectedShortfallBounds?.ToPair();
        init => ExpectedShortfallBounds = Interval.FromPair(value);
    }

    /// <summary>The method of this row's intervals: the bootstrap for a level near or below the threshold.</summary>
    public IntervalMethod IntervalMethod { get; init; } = IntervalMethod.None;
}

/// <summary>
/// How likely a given loss is to be exceeded, by one observation or by a block's maximum as the levels are.
/// </summary>
/// <param name="Loss">The loss.</param>
/// <param name="Probability">Under the fitted law.</param>
/// <param name="RobustProbability">The greatest in the ball.</param>
public sealed record TailProbability(double Loss, double Probability, double? RobustProbability);

/// <summary>The data's own mean and upper semideviations, in loss units.</summary>
/// <param name="Mean">The mean loss.</param>
/// <param name="Upper">The mean of (loss - mean)⁺.</param>
/// <param name="MeanUpper">The mean plus the weight times that.</param>
/// <param name="FromThreshold">
/// The part of <paramref name="Upper"/> from the exceedances and the next largest loss.
/// </param>
public sealed record SampleSemideviation(double Mean, double Upper, double MeanUpper, double FromThreshold);
