using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The forecast of a book, as portfolios ask for it.</summary>
internal static class BookForecast
{
    /// <summary>The levels at which a supervisor backtests a firm, and also each desk.</summary>
    public const double BaselLevel = 0.99, DeskLevel = 0.975;

    /// <summary>What a portfolio answers with unless asked otherwise: the level of its limits comes first.</summary>
    public static ForecastOptions OptionsOf(Snapshot snapshot, double level) => new()
    {
        Levels = [.. new[] { level, BaselLevel }.Union(new ForecastOptions().Levels)],
        By = snapshot.Parts.Length > 0 ? RollUpBook.ChildTag : null,
    };

    /// <summary>Refuses what the forecast itself does, such as a tail's share in place of its level.</summary>
    public static Level LevelOf(double level)
    {
        new ForecastOptions { Levels = [level] }.Check();
        return Level.Of(level);
    }

    /// <summary>What it issues at each fit. No level can be added to its record afterwards.</summary>
    public static ForecastOptions ForRecord(this ForecastOptions own) =>
        own with { Levels = [.. own.Levels.Union([DeskLevel])] };

    /// <summary>The result carries the data's warnings before its own.</summary>
    public static ForecastResult Of(
        PortfolioBook book, ForecastOptions options, ForecastWalk walk, CancellationToken cancellation)
    {
        var forecast = Forecast.RunWith(book.Losses, options, walk, cancellation);
        return forecast with { Warnings = [.. book.Warnings.Concat(forecast.Warnings).Distinct()] };
    }
}

/// <summary>A forecast's backtest, as a worker does it.</summary>
[GenerateSerializer, Immutable, Alias("evt.walk-task")]
internal sealed record WalkTask(Snapshot Draft, int Seed) : IWorkerTask<ForecastWalk>
{
    public async Task<ForecastWalk> RunAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var book = await services.GetRequiredService<Snapshots>().BookAsync(Draft);
        return await Computing.OnOwnThread(() => ForecastWalk.Of(book.Losses.Total, Seed, cancellation));
    }
}
