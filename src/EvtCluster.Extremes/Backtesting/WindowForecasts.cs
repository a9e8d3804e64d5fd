using EvtCluster.Extremes.Robustness;
using Figures = (double? ValueAtRisk, double? ExpectedShortfall);

namespace EvtCluster.Extremes.Backtesting;

/// <summary>The forecasts from one fit, until the next.</summary>
internal sealed record WindowForecasts(
    ForecastPath Nominal,
    ForecastPath? Robust,
    IReadOnlyList<double?>? CoveringDeltas,
    WindowFit Fit,
    IReadOnlyList<Warning> Warnings)
{
    /// <summary>
    /// Fits the window that begins at row <paramref name="start"/>, and forecasts the <paramref name="count"/> rows
    /// after it.
    /// </summary>
    public static WindowForecasts Of(
        LossSeries series, BacktestOptions options, int start, int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var end = start + options.WindowFor(series.Count);
        var place = series.Dates is { } dates
            ? $"from {dates[start]:O} to {dates[end - 1]:O}"
            : $"from loss {start + 1} to {end}";
        try
        {
            var model = new WindowModel(series.Slice(start..end), options, cancellation);
            var forecasts = Walk(model, series.Losses.Slice(end, count).ToArray(), start, cancellation);
            var placed = forecasts.Warnings.Select(warning => warning with { Message = $"{place}: {warning.Message}" });
            return forecasts with { Warnings = [.. placed] };
        }
        catch (InputException fault)
        {
            throw new InputException($"The window {place} gives no forecast. {fault.Message}");
        }
    }

    private static WindowForecasts Walk(WindowModel model, double[] losses, int start, CancellationToken cancellation)
    {
        // A day's law is the first day's, stretched about its mean by the volatility that the losses before that day
        // imply.
        var (mean, stretches) = (model.Filter?.NextMean ?? 0, Stretches(model, losses));
        double? On(int day, double? figure) =>
            Finite.OrNull(mean + (stretches[day] * (figure - mean)));
        ForecastPath PathOf(Figures[] figures) => new(
            [.. figures.Select((first, day) => On(day, first.ValueAtRisk) ?? throw Overflow())],
            [.. figures.Select((first, day) => On(day, first.ExpectedShortfall))]);

        // A transport ball's radius is in loss units, and must not stretch with the law.
        Figures WorstOn(double stretch)
        {
            cancellation.ThrowIfCancellationRequested();
            return model.Worst(new TransportBall(model.Ball!.Delta / stretch));
        }

        var nominal = PathOf([.. Enumerable.Repeat(model.Nominal(), losses.Length)]);
        var robust = model.Ball switch
        {
            null => null,
            TransportBall when model.Filter is not null => PathOf([.. stretches.Select(WorstOn)]),
            var ball => PathOf([.. Enumerable.Repeat(model.Worst(ball), losses.Length)]),
        };
        var renyi = model.Ball as RenyiBall;
        double? Covering(double loss, int day) =>
            loss > nominal.ValueAtRisk[day] ? model.CoveringDelta(renyi, mean + ((loss - mean) / stretches[day])) : 0;
        var covering = renyi is null ? null : losses.Select(Covering).ToArray();
        Warning[] warnings = [.. model.Warnings.DistinctBy(warning => warning.Code)];
        var fit = new WindowFit(
            start, model.Shape, renyi?.Order, model.Ball?.Delta, [.. warnings.Select(warning => warning.Code)]);
        return new WindowForecasts(nominal, robust, covering, fit, warnings);
    }

    private static double[] Stretches(WindowModel model, double[] losses)
    {
        var stretches = new double[losses.Length];
        Array.Fill(stretches, 1);
        if (model.Filter is { Next: var state } filter)
        {
            for (var day = 1; day < losses.Length; day++)
            {
                state = state.After(losses[day - 1], filter.Parameters);
                stretches[day] = state.Volatility / filter.NextVolatility;
            }
        }

        return stretches;
    }

    private static InputException Overflow() =>
        new("Its VaR is above 1e308. Give a smaller `delta` or `level`, or a higher `order`.");
}
