using EvtCluster.Contracts;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// What a portfolio reported while one market day was its last. The next loss closes it, and it never changes after.
/// </summary>
/// <param name="Snapshot">The last fit of the day.</param>
/// <param name="Level">That of the limits then.</param>
/// <param name="Issues">
/// Every forecast of the day, oldest first. The last is the one that the loss is set against.
/// </param>
[GenerateSerializer, Immutable, Alias("evt.day-report")]
internal sealed record DayReport(
    string Portfolio, DateOnly Day, SnapshotStamp Snapshot, double Level, IssuedForecast[] Issues)
{
    [Id(0)]
    public DayOutcome? Outcome { get; init; }

    /// <summary>Days sort as their names do.</summary>
    public static string NameOf(string portfolio, DateOnly day) => $"{portfolio}/{day:O}";

    /// <summary>The day's report with this fit as its last; null if the fit is not the day's to report.</summary>
    /// <param name="earlier">What was reported for the day so far.</param>
    public static DayReport? Issue(DayReport? earlier, PortfolioState portfolio, BookFit fit, DateTimeOffset now)
    {
        // Positions that are dated tomorrow were not held today.
        if (fit.Day is not { } day || earlier?.Outcome is not null
            || (earlier is not null && portfolio.PositionsDate > day))
        {
            return null;
        }

        var rows = fit.Forecast?.Rows.Select(row => new IssuedRow(row.Level, row.ValueAtRisk, row.ExpectedShortfall));
        var issue = new IssuedForecast(now, fit.Stamp.Id, [.. rows ?? []]) { Members = fit.Stamp.Members };
        var before = earlier?.Issues ?? [];
        var repeats = before is [.., var last] && last.Rows.SequenceEqual(issue.Rows);
        return new DayReport(portfolio.Name, day, fit.Stamp, fit.Headline.Level, repeats ? before : [.. before, issue]);
    }

    /// <summary>Without what a roll-up issued while it held a portfolio that the reader may not see.</summary>
    /// <returns>Null if the day's last forecast is one of those.</returns>
    public DayReport? AsSeenBy(WriteConditions? reader)
    {
        return Sees(Snapshot.Members)
            ? this with { Issues = [.. Issues[..^1].Where(issue => Sees(issue.Members)), Issues[^1]] }
            : null;

        bool Sees(string[] members) => reader is null || members.All(reader.Covers);
    }
}

/// <param name="Fit">The id of its snapshot.</param>
/// <param name="Rows">Empty where the book had no forecast.</param>
[GenerateSerializer, Immutable, Alias("evt.issued-forecast")]
internal sealed record IssuedForecast(DateTimeOffset At, string Fit, IssuedRow[] Rows)
{
    /// <inheritdoc cref="SnapshotStamp.Members"/>
    [Id(0)]
    public string[] Members { get; init; } = [];
}

/// <summary>A forecast's VaR and ES at one level. Null is infinite.</summary>
[GenerateSerializer, Immutable, Alias("evt.issued-row")]
internal sealed record IssuedRow(double Level, double? ValueAtRisk, double? ExpectedShortfall);

/// <summary>What a day's positions lost in the next period.</summary>
/// <param name="Date">The day on which that period ended.</param>
/// <param name="Fingerprint">Of the rows that it was taken from, by which a later correction of them is found.</param>
[GenerateSerializer, Immutable, Alias("evt.day-outcome")]
internal sealed record DayOutcome(DateOnly Date, double Loss, string Fingerprint);
