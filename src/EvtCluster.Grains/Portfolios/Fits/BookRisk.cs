using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The VaR and ES of a book's total loss, as portfolios ask for them.</summary>
internal static class BookRisk
{
    public static RiskOptions Default { get; } =
        new() { Ball = BallKind.Renyi, Order = 2, Delta = 0.01, Levels = [0.975, 0.99, 0.999] };

    /// <summary>The result carries the data's warnings before its own.</summary>
    public static RiskResult Of(PortfolioBook book, RiskOptions options, CancellationToken cancellation) =>
        After(book.Warnings, RiskAnalysis.Run(book.Losses.Total, options, cancellation));

    /// <inheritdoc cref="Of(PortfolioBook, RiskOptions, CancellationToken)"/>
    public static RiskResult Of(Book book, RiskOptions options, CancellationToken cancellation) =>
        After(book.Warnings, RiskAnalysis.Run(book.Losses.Total, options, cancellation));

    public static RiskOptions At(this RiskOptions options, params double[] levels) =>
        options with
        {
            Levels = levels,
            ReturnPeriods = null,
            Block = options.Model == TailModel.Gev ? options.Block : null,
        };

    /// <summary>The figures of a result's first level.</summary>
    public static Headline Headline(this RiskResult risk) => new()
    {
        Level = risk.Rows[0].Level,
        ValueAtRisk = risk.Rows[0].ValueAtRisk,
        ExpectedShortfall = risk.Rows[0].ExpectedShortfall,
        RobustValueAtRisk = risk.Rows[0].RobustValueAtRisk,
        RobustExpectedShortfall = risk.Rows[0].RobustExpectedShortfall,
        Horizon = risk switch
        {
            { Volatility: not null } => new() { Kind = HorizonKind.NextPeriod, Period = risk.Period },
            { Fit.Maxima: not null, Options.PerObservation: false } => WorstOf(risk.Options.Block, risk.Period),
            _ => new() { Kind = HorizonKind.AnyPeriod, Period = risk.Period },
        },
    };

    /// <summary>The worst of a block of one row is that row.</summary>
    public static Horizon WorstOf(BlockSize? block, RowPeriod period) => block is null or { RowCount: 1 }
        ? new() { Kind = HorizonKind.AnyPeriod, Period = period }
        : new() { Kind = HorizonKind.WorstOfBlock, Block = block, Period = period };

    private static RiskResult After(IEnumerable<Warning> ofData, RiskResult risk) =>
        risk with { Warnings = [.. ofData, .. risk.Warnings] };
}
