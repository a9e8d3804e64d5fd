using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// Why a book's forecast ES changed between two days. Amounts are in loss units, and a rise is positive.
/// </summary>
public sealed record ForecastChange
{
    /// <summary>The level of the ES.</summary>
    public double Level { get; init; }

    /// <summary>The earlier day's ES.</summary>
    public double Before { get; init; }

    /// <summary>The later day's ES.</summary>
    public double After { get; init; }

    /// <summary>The later less the earlier.</summary>
    public double Change => After - Before;

    /// <summary>The change by its causes.</summary>
    public required ChangeParts Parts { get; init; }

    /// <summary>The change by the lines' contributions, the largest move first. A line is known by its name.</summary>
    public required IReadOnlyList<LineChange> Lines { get; init; }

    /// <summary>
    /// Changes the positions, then the market, then the model's parameters, and takes the ES at each step.
    /// </summary>
    /// <param name="before">The earlier positions, on the data up to the earlier day.</param>
    /// <param name="newBookOnOldMarket">The later positions, on that same data.</param>
    /// <param name="after">The later positions, on the data up to the later day.</param>
    /// <exception cref="InputException">
    /// A book cannot be fitted or has no finite ES, or the later data does not carry on from the earlier.
    /// </exception>
    public static ForecastChange Explain(
        PositionLosses before,
        PositionLosses newBookOnOldMarket,
        PositionLosses after,
        Level level,
        CancellationToken cancellation = default)
    {
        var (old, traded) = (new Step(before, level, cancellation), new Step(newBookOnOldMarket, level, cancellation));
        var now = new Step(after, level, cancellation);
        var carried = AtOldParameters(traded.Model, newBookOnOldMarket.Total, after.Total, level);
        var lines = after.Names.Union(before.Names).Union(newBookOnOldMarket.Names).Select(name =>
            new LineChange(name, old.PartOf(name), now.PartOf(name), traded.PartOf(name) - old.PartOf(name)));
        return new ForecastChange
        {
            Level = level.Value,
            Before = old.Shortfall,
            After = now.Shortfall,
            Parts = new ChangeParts(
                traded.Shortfall - old.Shortfall, carried - traded.Shortfall, now.Shortfall - carried),
            Lines = [.. lines.OrderByDescending(line => Math.Abs(line.Change))],
        };
    }

    private static double AtOldParameters(RiskModel model, LossSeries earlier, LossSeries later, Level level)
    {
        var fitted = earlier.Losses[^model.Fitted.Count..];
        var end = RowsKnownThen(earlier, later);
        var start = Math.Max(0, end - fitted.Length);
        var shared = later.Losses[start..end];
        if (shared.Length < GarchFitter.FewestLosses || !shared.ContainsAnyExcept(shared[0]))
        {
            throw new InputException(
                $"The later data keeps only {shared.Length} of the {fitted.Length} rows that the earlier forecast was "
                + "fitted to, or they no longer move, so the two cannot be compared. Choose a later first day.");
        }

        var volatility = BlendedVolatility.Carry(model.Volatility!, fitted, later.Losses[start..], shared.Length);
        return volatility.NextMean + (volatility.NextVolatility * model.Fit.Law.ExpectedShortfall(level));
    }

    private static int RowsKnownThen(LossSeries earlier, LossSeries later) => (earlier.Dates, later.Dates) switch
    {
        ({ } then, { } now) when now[^1] >= then[^1] => now.Count(date => date <= then[^1]),
        (null, null) when later.Count >= earlier.Count => earlier.Count,
        _ =>
            throw new InputException("The second forecast's data ends before the first's. Give the earlier day first."),
    };

    /// <summary>One book on one day's data.</summary>
    private sealed class Step
    {
        private readonly ILookup<string, double> parts;

        public Step(PositionLosses losses, Level level, CancellationToken cancellation)
        {
            Model = NextLoss.Fit(losses.Total, cancellation);
            Shortfall = Model.ShortfallAt(level) ?? throw new InputException(
                "A forecast's ES is infinite, so its change cannot be split. Look for stale or wrong prices.");
            var split = NextLoss.Split(losses, Model, level);
            parts = losses.Names.Zip(losses.Series)
                .ToLookup(line => line.First, line => split.PartAt(Shortfall, line.Second)?.Value ?? 0);
        }

        public RiskModel Model { get; }

        public double Shortfall { get; }

        public double PartOf(string name) => parts[name].Sum();
    }
}

/// <summary>The causes of a change in ES. They sum to it, and each is 0 when its cause is absent.</summary>
/// <param name="Positions">The new book in place of the old, on the old day's market.</param>
/// <param name="Market">The new rows and any corrected ones, at the old day's parameters.</param>
/// <param name="Model">The refit on the new day.</param>
public sealed record ChangeParts(double Positions, double Market, double Model);

/// <summary>How one line's contribution to the ES changed.</summary>
/// <param name="Name">The line.</param>
/// <param name="Before">Its contribution on the earlier day; 0 if it was not held.</param>
/// <param name="After">Its contribution on the later day; 0 if it was closed.</param>
/// <param name="Positions">The part of its change that came from trading, in it or in other lines.</param>
public sealed record LineChange(string Name, double Before, double After, double Positions)
{
    /// <summary>The later less the earlier.</summary>
    public double Change => After - Before;

    /// <summary>The part of its change that did not come from trading.</summary>
    public double MarketAndModel => Change - Positions;
}
