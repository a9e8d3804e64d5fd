using EvtCluster.Extremes.Robustness;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Margins;

/// <summary>The tail risk of one series.</summary>
public sealed record RiskResult
{
    /// <summary>The number of losses read.</summary>
    public int Observations { get; init; }

    /// <summary>What one row spans.</summary>
    public RowPeriod Period { get; init; }

    /// <summary>The unit of every amount, where it is known.</summary>
    public string? Unit { get; init; }

    /// <summary>The time over which return periods in calendar blocks were counted; null without them.</summary>
    public RecordSpan? Span { get; init; }

    /// <summary>The fitted tail.</summary>
    public required TailFit Fit { get; init; }

    /// <summary>One row for each level or return period, in the order asked.</summary>
    public required RiskRow[] Rows { get; init; }

    /// <summary>One entry for each loss in <see cref="RiskOptions.Exceed"/>.</summary>
    public TailProbability[]? Probabilities { get; init; }

    /// <summary>The ball of the robust figures, if one was asked for.</summary>
    public BallUsed? Ball { get; init; }

    /// <summary>The data's own semideviations; threshold models only.</summary>
    public SampleSemideviation? Semideviation { get; init; }

    /// <summary>
    /// The GARCH filter. A row's figure is its next mean plus its next volatility times the residuals' figure.
    /// </summary>
    public GarchFit? Volatility { get; init; }

    /// <summary>The simulated figures over <see cref="RiskOptions.Horizon"/> observations.</summary>
    public HorizonRisk? Horizon { get; init; }

    /// <summary>The options that reproduce this result.</summary>
    public required RiskOptions Options { get; init; }

    /// <summary>What must be known before relying on it.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
