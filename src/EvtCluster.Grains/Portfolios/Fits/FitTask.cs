using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A refit's arithmetic but for the next block's model, as a worker does it. It stores nothing.</summary>
/// <param name="Draft">A stored snapshot keeps its models.</param>
/// <param name="Level">That of the headline figures.</param>
[GenerateSerializer, Immutable, Alias("evt.fit-task")]
internal sealed record FitTask(Snapshot Draft, double Level) : IWorkerTask<BookFit>
{
    /// <summary>Leaves out the joint models and the record, as for a book that is only being tried.</summary>
    [Id(0)]
    public bool FiguresOnly { get; init; }

    /// <summary>Earlier days whose loss the new data may show.</summary>
    [Id(1)]
    public DayReport[] Unsettled { get; init; } = [];

    public async Task<BookFit> RunAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var snapshots = services.GetRequiredService<Snapshots>();
        var book = await snapshots.BookAsync(Draft);
        var fit = await Computing.OnOwnThread(() => FiguresOf(book, cancellation));
        if (FiguresOnly)
        {
            return fit;
        }

        var snapshot = Draft.HasTried(nextBlock: false)
            ? Draft
            : await new JointFitTask(fit.Snapshot, NextBlock: false).RunAsync(services, cancellation);
        var stressHorizon = snapshot.Joint is { } joint
            ? BookRisk.WorstOf(joint.Block, book.Losses.Total.Period)
            : null;
        var outcomes = new DayOutcomes(snapshots, Draft.Stamp);
        return fit with
        {
            Snapshot = snapshot,
            Headline = fit.Headline with { StressHorizon = stressHorizon },
            Warnings = [.. fit.Warnings.Concat(snapshot.JointWarnings()).Distinct()],
            Settled = await outcomes.SettleAsync(Unsettled.Where(report => report.Day < book.Day)),
        };
    }

    private BookFit FiguresOf(PortfolioBook book, CancellationToken cancellation)
    {
        var risk = BookRisk.Of(book, Draft.RiskOptions().At(Level), cancellation);
        var fit = new BookFit
        {
            Snapshot = Draft.InUnitOf(book),
            Headline = risk.Headline(),
            Warnings = [.. risk.Warnings],
            LastDate = book.LastDate,
            Day = book.Day,
        };
        try
        {
            var own = BookForecast.OptionsOf(Draft, Level);
            var options = FiguresOnly ? own : own.ForRecord();
            var walk = ForecastWalk.Of(book.Losses.Total, options.Seed, cancellation);
            return fit with { Forecast = BookForecast.Of(book, options, walk, cancellation).WithoutDays() };
        }
        catch (InputException refusal)
        {
            // Sixty annual maxima have a long-run tail, though no volatility to forecast.
            var absence = new Warning("no-forecast", $"There is no forecast. {refusal.Message}");
            return fit with { Warnings = [.. fit.Warnings, absence] };
        }
    }
}

/// <summary>A snapshot with the figures that a portfolio keeps of it.</summary>
[GenerateSerializer, Immutable, Alias("evt.book-fit")]
internal sealed record BookFit
{
    [Id(0)]
    public required Snapshot Snapshot { get; init; }

    [Id(1)]
    public required Headline Headline { get; init; }

    [Id(2)]
    public required Warning[] Warnings { get; init; }

    /// <inheritdoc cref="PortfolioBook.LastDate"/>
    [Id(3)]
    public DateOnly? LastDate { get; init; }

    /// <inheritdoc cref="PortfolioBook.Day"/>
    [Id(4)]
    public DateOnly? Day { get; init; }

    /// <summary>Null, with a warning, where the book has none.</summary>
    [Id(5)]
    public ForecastResult? Forecast { get; init; }

    /// <summary>Earlier days' reports, now with the loss that followed.</summary>
    [Id(6)]
    public DayReport[] Settled { get; init; } = [];

    public SnapshotStamp Stamp => Snapshot.Stamp;
}
