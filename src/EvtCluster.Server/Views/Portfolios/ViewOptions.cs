using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;

namespace EvtCluster.Server.Views;

/// <summary>What a page, a report or a workbook may be asked to show other than the portfolio's own figures.</summary>
internal sealed record ViewOptions
{
    private static readonly OptionTable<ViewOptions> Own = new OptionTable<ViewOptions>()
        .Date("as-of", "Show a past day, as it was reported then.", (options, day) => options with { AsOf = day })
        .Text(
            "sweeps",
            "The ids of the sweeps to show, in place of the portfolio's own.",
            (options, ids) => options with { Sweeps = ids.Split(',') });

    public static IReadOnlyList<Flag> Flags { get; } = [.. Own, .. ForecastOptions.Table];

    public DateOnly? AsOf { get; init; }

    /// <summary>Null shows the portfolio's own sweeps.</summary>
    public string[]? Sweeps { get; init; }

    /// <summary>Lays what was asked over the options that the portfolio issues its forecasts with.</summary>
    public Func<ForecastOptions, ForecastOptions> Forecast { get; init; } = own => own;

    public static ViewOptions Parse(IReadOnlyDictionary<string, string> given)
    {
        Flag.RefuseUnknown(given.Keys, Flags);
        ForecastOptions.Table.ReadOwn(given, new ForecastOptions()).Check();
        return Own.ReadOwn(given, new ViewOptions { Forecast = own => ForecastOptions.Table.ReadOwn(given, own) });
    }
}
