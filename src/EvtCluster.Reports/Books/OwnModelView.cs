using EvtCluster.Contracts;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Reports.Books;

/// <summary>
/// A book's loss under its portfolio's own tail model, which is a long-run one unless it chose another.
/// </summary>
public sealed record OwnModelView
{
    public required RiskResult Risk { get; init; }

    /// <summary>The level of the portfolio's headline figures and limits.</summary>
    public required double Level { get; init; }

    public required Horizon Horizon { get; init; }

    public IReadOnlyList<Contribution> Contributions { get; init; } = [];

    public IReadOnlyList<RenyiCell> RenyiCells { get; init; } = [];

    /// <summary>Of this model, at this level.</summary>
    public RenyiAdvice? Advice { get; init; }

    /// <summary>Of this model, at this level. It scores single rows, whatever the horizon.</summary>
    public BacktestResult? Backtest { get; init; }

    public RiskRow Headline => Risk.Rows.MinBy(row => Math.Abs(row.Level - Level))!;

    /// <summary>The headline's level. That of a return period has no short form, so it is rounded.</summary>
    public string LevelName => Figures.Percent(Math.Round(Headline.Level, 8));

    /// <summary>Such as "one day, long-run".</summary>
    public string HorizonWords => Horizon.Words();

    /// <summary>What its figures are headed with.</summary>
    public string Heading => Risk.Options.LossModel is { IsConditional: true } model
        ? $"By the portfolio's own model, {model.Name}"
        : "In the long run";

    public string UnitName => PortfolioView.UnitLabel(Risk.Unit);
}
