using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Views;

namespace EvtCluster.Cluster.Tests;

/// <summary>Stored portfolios and finished jobs with made-up figures, for tests that need no cluster.</summary>
internal static class StoredBooks
{
    public static DateTimeOffset Now { get; } = new(2027, 3, 10, 9, 0, 0, TimeSpan.Zero);

    public static AlertReview Alerts { get; } = new(new AlertWording());

    /// <summary>Its 99% VaR is 100 and its ES 150, on data that ends the day before <see cref="Now"/>.</summary>
    public static PortfolioState Book(RiskLimits limits, string fit = "first") => new()
    {
        Name = "book",
        Definition = new PortfolioDefinition { Dataset = "prices", Limits = limits },
        Snapshot = Stamp(fit),
        Headline = new Headline
        {
            Level = limits.Level,
            ValueAtRisk = 100,
            ExpectedShortfall = 150,
            Horizon = new Horizon { Kind = HorizonKind.AnyPeriod },
        },
        LastDate = new DateOnly(2027, 3, 9),
    };

    public static PortfolioState WithValueAtRisk(this PortfolioState book, double? value) =>
        book with { Headline = book.Headline with { ValueAtRisk = value } };

    public static PortfolioRun Run(string fit = "first", int hour = 0) => new()
    {
        Id = $"run-{hour}",
        Portfolio = "book",
        Schedule = "night",
        DueAt = Now.AddHours(hour),
        StartedAt = Now.AddHours(hour),
        Snapshot = Stamp(fit),
    };

    public static JobResult Sweep(string fit, JobState state, params (double Level, double? Value)[] cells) => new()
    {
        Job = new Job
        {
            Id = "sweep-1",
            Kind = JobKind.Sweep,
            Portfolio = "book",
            Snapshot = Stamp(fit),
            Origin = new JobOrigin { By = "night" },
            State = state,
            Total = cells.Length,
            CreatedAt = Now,
        },
        StressCells =
        [
            new StressCell { Level = 0.99, Adversary = Adversary.Unconstrained, Value = 1e9 },
            .. cells.Select(cell =>
                new StressCell { Level = cell.Level, Adversary = Adversary.MaxStable, Value = cell.Value }),
        ],
    };

    private static SnapshotStamp Stamp(string fit) => new()
    {
        Id = fit,
        Dataset = "prices",
        Version = "test",
        FittedAt = Now,
        Data = new DatasetVersion
        {
            Number = 1,
            Hash = "hash",
            Values = "prices",
            Source = "prices.csv",
            Rows = 500,
            LastDate = new DateOnly(2027, 3, 9),
            CreatedAt = Now,
            CreatedBy = "admin",
        },
    };
}
