using EvtCluster.Contracts;
using EvtCluster.Extremes.Margins;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The VaR and ES of a book's total loss, as portfolios ask for them.</summary>
internal static class BookRisk
{
    public static RiskOptions Default { get; } = RiskOptions.Parse(
        new Dictionary<string, string> { ["ball"] = "renyi", ["order"] = "2", ["delta"] = "0.01", ["levels"] = "0.95,0.99,0.999" });

    /// <summary>The result carries the data's warnings before its own.</summary>
    public static RiskResult Of(Book book, RiskOptions options, CancellationToken cancellation)
    {
        var risk = RiskAnalysis.Run(book.Losses.Total, options, cancellation);
        return risk with { Warnings = [.. book.Warnings, .. risk.Warnings] };
    }

    public static RiskOptions At(this RiskOptions options, params double[] levels) => options with { Levels = levels, ReturnPeriods = null };

    /// <summary>The figures of a result's first level.</summary>
    public static Headline Headline(this RiskResult risk) => new()
    {
        Level = risk.Rows[0].Level,
        ValueAtRisk = risk.Rows[0].ValueAtRisk,
        ExpectedShortfall = risk.Rows[0].ExpectedShortfall,
        RobustValueAtRisk = risk.Rows[0].RobustValueAtRisk,
        RobustExpectedShortfall = risk.Rows[0].RobustExpectedShortfall,
    };
}
