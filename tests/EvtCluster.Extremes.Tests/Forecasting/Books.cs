using System.Globalization;
using EvtCluster.Extremes.Forecasting;

namespace EvtCluster.Extremes.Tests.Forecasting;

/// <summary>Books for the forecast's tests, made without the product's reader.</summary>
internal static class Books
{
    public static Level OnePercent { get; } = Level.Of(0.99);

    /// <summary>The sample book, on the sample prices.</summary>
    public static PositionLosses Sample { get; } = ReadSample();

    /// <summary>A stand-in for the walk forward, for tests that do not judge it.</summary>
    public static ForecastWalk NoWalk { get; } = new(null, null, "It was not asked for.");

    public static PositionLosses Of(params double[][] positions) =>
        new(positions.Select((_, k) => $"p{k}"), positions.Select(losses => new LossSeries(losses)));

    public static PositionLosses Rows(this PositionLosses book, Range rows) =>
        new(book.Names, book.Series.Select(position => position.Slice(rows)));

    public static PositionLosses Resized(this PositionLosses book, Func<int, double> multiple) => new(
        book.Names,
        book.Series.Select((position, k) => new LossSeries(Times(multiple(k), position.Losses), position.Dates)));

    public static double[] Times(double multiple, ReadOnlySpan<double> losses) =>
        Array.ConvertAll(losses.ToArray(), loss => multiple * loss);

    /// <summary>Independent losses with the tail of Student's t with 4 degrees of freedom.</summary>
    public static double[] Noise(int count, int seed)
    {
        var random = new SeededRandom(seed);
        return
        [
            .. Enumerable.Range(0, count).Select(_ =>
                random.NextNormal() / Math.Sqrt((random.NextExponential() + random.NextExponential()) / 2)),
        ];
    }

    public static DateOnly[] Dates(int count, int step) =>
        [.. Enumerable.Range(0, count).Select(row => new DateOnly(1990, 1, 1).AddDays(step * row))];

    public static ForecastResult Quick(this PositionLosses book, ForecastOptions? options = null) =>
        Forecast.RunWith(book, options ?? new() { Levels = [0.99] }, NoWalk);

    public static string[] Codes(this ForecastResult result) => [.. result.Warnings.Select(warning => warning.Code)];

    private static PositionLosses ReadSample()
    {
        var file = Repository.Sample("dow30-prices.csv");
        var header = File.ReadLines(file).First().Split(',');
        DateOnly[] dates =
            [.. File.ReadLines(file).Skip(2).Select(line => DateOnly.Parse(line[..10], CultureInfo.InvariantCulture))];
        var book = Repository.Sample("dow30-book.csv");
        string[] names = [.. File.ReadLines(book).Skip(1).Select(line => line.Split(',')[0])];
        return new PositionLosses(names, names.Zip(Repository.Column(book, 1), (name, exposure) =>
        {
            var prices = Repository.Column(file, Array.IndexOf(header, name));
            return new LossSeries(prices.Zip(prices[1..], (before, after) => exposure * (1 - (after / before))), dates);
        }));
    }
}
