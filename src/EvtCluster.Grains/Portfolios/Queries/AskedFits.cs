using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The fit that answers a question.</summary>
/// <param name="Portfolio">As it is now, whichever day was asked for.</param>
/// <param name="Snapshot">A recomputed one is a draft, without joint models.</param>
/// <param name="Level">That of the limits on the day.</param>
internal sealed record AskedFit(PortfolioState Portfolio, Snapshot Snapshot, FitBasis Basis, double Level)
{
    /// <summary>The market day under which the fit may have been reported.</summary>
    public DateOnly? Day { get; init; }

    /// <inheritdoc cref="PortfolioStanding.AwaitsRefit"/>
    public bool AwaitsRefit { get; init; }

    /// <summary>What was reported is history, which no later change can outdate.</summary>
    public bool OutOfDate => Basis != FitBasis.Reported && (AwaitsRefit || Portfolio.RefitFailure is not null);

    /// <summary>What the reader of any answer from this fit must be told.</summary>
    public Warning[] Caveats => [.. new[] { WhyOutOfDate, WhyRecomputed }.OfType<Warning>()];

    private Warning? WhyOutOfDate => !OutOfDate ? null : new Warning(
        "out-of-date",
        "This is from an older fit. "
        + (Portfolio.RefitFailure ?? "What the book rests on has changed, and it is being refitted."));

    private Warning? WhyRecomputed => Basis != FitBasis.Recomputed ? null : new Warning(
        "recomputed",
        $"Nothing was reported as of {Snapshot.Stamp.AsOf:O}. This was computed afresh, on today's data up to that "
        + "day and the positions then in force, or else the earliest.");

    /// <summary>Tells this fit's answers from any other's.</summary>
    public string KeyOf(params object?[] question) =>
        Names.IdOf(Portfolio.Name, Snapshot.Stamp.Id, Snapshot.Stamp.FittedAt, Basis, WhyOutOfDate?.Message, question);

    public Answer<T> Answer<T>(T value) => new(Snapshot.Stamp, value, Basis) { OutOfDate = OutOfDate };
}

/// <summary>Finds the fit of the day that a question asks about.</summary>
internal sealed class AskedFits(IGrainFactory grains, DocumentStore store, Snapshots snapshots)
{
    public Task<AskedFit> OfAsync(Question question) => OfAsync(question, snapshots.LoadAsync);

    /// <summary>For a question that needs no joint model. A stored answer then costs no read of the store.</summary>
    public Task<AskedFit> WithoutModelsAsync(Question question) => OfAsync(question, snapshots.LoadWithoutModelsAsync);

    /// <summary>One of the portfolio's stored fits, such as that of a job.</summary>
    public async Task<AskedFit> OfAsync(PortfolioState portfolio, SnapshotStamp stamp) =>
        Stored(portfolio, stamp, await snapshots.LoadAsync(portfolio.Name, stamp));

    private static AskedFit Stored(PortfolioState portfolio, SnapshotStamp stamp, Snapshot snapshot)
    {
        var isPresent = stamp.Id == portfolio.Snapshot.Id;
        return new AskedFit(
            portfolio, snapshot, isPresent ? FitBasis.Present : FitBasis.Reported, portfolio.Headline.Level)
        {
            Day = isPresent ? portfolio.Day : stamp.Data.LastDate,
        };
    }

    private async Task<AskedFit> OfAsync(Question question, Func<string, SnapshotStamp, Task<Snapshot>> load)
    {
        var (portfolio, awaitsRefit) = await grains.GetGrain<IPortfolioControl>(question.Portfolio).GetStandingAsync();
        var snapshot = await load(portfolio.Name, portfolio.Snapshot);
        var present = Stored(portfolio, portfolio.Snapshot, snapshot) with { AwaitsRefit = awaitsRefit };
        var fit = question.AsOf is { } asOf ? await AsOfAsync(present, asOf) : present;
        question.Rights?.RequireRight(fit.Snapshot.Stamp.Members.All(question.Rights.Covers));
        return fit;
    }

    private async Task<AskedFit> AsOfAsync(AskedFit present, DateOnly asOf)
    {
        var portfolio = present.Portfolio;
        var lastDay = portfolio.Day ?? portfolio.Snapshot.Data.LastDate ?? throw new InputException(
            "`as-of` needs dates, and the portfolio's data has none. Upload it with dates, or leave the day out.");
        if (await ReportedAsync(portfolio, asOf) is { } reported)
        {
            return reported;
        }

        if (asOf >= lastDay && !(asOf < portfolio.PositionsDate))
        {
            return present;
        }

        // A weekend or a holiday has the report of the last market day before it.
        var draft = await DraftAsync(present, asOf);
        var book = await snapshots.BookAsync(draft);
        return await ReportedAsync(portfolio, book.Day!.Value)
            ?? present with { Snapshot = draft.InUnitOf(book), Basis = FitBasis.Recomputed, Day = book.Day };
    }

    private async Task<AskedFit?> ReportedAsync(PortfolioState portfolio, DateOnly day)
    {
        if (await store.FindAsync(DocumentKinds.DayReports, DayReport.NameOf(portfolio.Name, day)) is not { } report)
        {
            return null;
        }

        var snapshot = await snapshots.LoadAsync(portfolio.Name, report.Value.Snapshot);
        return new AskedFit(portfolio, snapshot, FitBasis.Reported, report.Value.Level) { Day = day };
    }

    private async Task<Snapshot> DraftAsync(AskedFit present, DateOnly asOf)
    {
        var snapshot = present.Snapshot;
        List<BookPart> parts = [];
        foreach (var part in snapshot.Parts)
        {
            var member = (await store.FindAsync(DocumentKinds.Portfolios, part.Portfolio))?.Value;
            parts.Add(part with { Definition = await HeldOnAsync(member, part.Definition, asOf) });
        }

        var definition = await HeldOnAsync(present.Portfolio, snapshot.Definition, asOf);
        return Snapshot.Draft(
            definition, snapshot.Sources() with { Parts = [.. parts] }, snapshot.Stamp.FittedAt, asOf);
    }

    private async Task<PortfolioDefinition> HeldOnAsync(
        PortfolioState? owner, PortfolioDefinition present, DateOnly asOf)
    {
        if (owner is null || present.Children is not null || DatedEdit.InForce(owner.PositionDays, asOf) is not { } day)
        {
            return present;
        }

        var held = await store.FindAsync(DocumentKinds.HeldBooks, DayReport.NameOf(owner.Name, day));
        return (held ?? throw Names.NotFound("portfolio", owner.Name)).Value.In(present);
    }
}
