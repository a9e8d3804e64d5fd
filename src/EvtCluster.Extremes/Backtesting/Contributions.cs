using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// A position's part of the book's ES, in loss units: negative for a hedge, and null where the ES is infinite.
/// </summary>
/// <param name="Name">The position.</param>
/// <param name="Nominal">Its mean loss when the book is beyond its VaR.</param>
/// <param name="Robust">The same under the worst law in the ball; null without a ball.</param>
/// <param name="NominalStandardError">
/// The sampling error of the split. It leaves out the error of the book's ES.
/// </param>
/// <param name="RobustStandardError">The same for <paramref name="Robust"/>.</param>
public sealed record Contribution(
    string Name, double? Nominal, double? Robust, double? NominalStandardError, double? RobustStandardError);

/// <summary>
/// Euler's split of the book's ES. On the book's worst days each position's loss is regressed on the book's, and the
/// line is read at the ES. The lines sum to the book's own loss, so the parts sum to the ES, however far beyond the
/// data it lies. A worst case changes the law of the book's loss and keeps the lines.
/// </summary>
public static class Contributions
{
    private const int FewestDays = 20;

    /// <summary>
    /// Splits the ES that <paramref name="risk"/> found for the total of <paramref name="losses"/>, in the positions'
    /// order.
    /// </summary>
    /// <exception cref="InputException">
    /// The result has no row at the level, or is of a series of another length.
    /// </exception>
    public static Contribution[] Of(PositionLosses losses, RiskResult risk, Level level)
    {
        var row = Array.Find(risk.Rows, row => row.Level == level.Value)
            ?? throw new InputException($"The risk was not measured at the level {level}. Add it to `levels`.");
        var count = losses.Total.Count;
        if (risk.Observations != count)
        {
            throw new InputException(
                $"The risk is of {risk.Observations} losses and the book has {count}. Measure the book's own total.");
        }

        var scenarios = risk.Fit.Model == TailModel.GarchPot
            ? AtTomorrowsVolatility(losses, risk.Options.Gjr)
            : AsTheyWere(losses);
        var total = scenarios.Aggregate(new double[count], (sum, position) => [.. sum.Zip(position, (a, b) => a + b)]);
        var wanted = Math.Max(Math.Max(FewestDays, risk.Fit.Exceedances ?? (count / 20)), (int)(level.Tail * count));
        int[] days = [.. Enumerable.Range(0, count).OrderByDescending(day => total[day]).Take(wanted)];
        double[] book = [.. days.Select(day => total[day])];
        return [.. losses.Names.Zip(scenarios, (name, position) =>
        {
            double[] part = [.. days.Select(day => position[day])];
            var (nominal, robust) =
                (LineAt(book, part, row.ExpectedShortfall), LineAt(book, part, row.RobustExpectedShortfall));
            return new Contribution(name, nominal?.Value, robust?.Value, nominal?.Error, robust?.Error);
        })];
    }

    private static IEnumerable<double[]> AsTheyWere(PositionLosses losses) =>
        losses.Series.Select(series => series.Losses.ToArray());

    // Each day's shocks are rescaled by the book's volatility, about means that sum to the model's.
    private static IEnumerable<double[]> AtTomorrowsVolatility(PositionLosses losses, bool asymmetric)
    {
        var fit = GarchFitter.Fit(losses.Total.Losses, asymmetric);
        var total = losses.Total.Losses.ToArray();
        double[] scales =
            [.. total.Select((loss, day) => fit.NextVolatility * fit.Residuals.Span[day] / (loss - fit.NextMean))];
        double[] means = [.. AsTheyWere(losses).Select(position => position.Average())];
        double[] sizes = [.. AsTheyWere(losses).Select(position => position.Sum(Math.Abs))];
        var shift = (fit.NextMean - means.Sum()) / sizes.Sum();
        return AsTheyWere(losses).Select((position, k) =>
        {
            var mean = means[k] + (shift * sizes[k]);
            return position.Select((loss, day) =>
                mean + ((loss - mean) * (double.IsFinite(scales[day]) ? scales[day] : 1))).ToArray();
        });
    }

    // Least squares, with the jackknife-like HC3 error, since the scatter about the line grows with the loss.
    private static (double Value, double Error)? LineAt(double[] book, double[] part, double? shortfall)
    {
        if (shortfall is not { } at)
        {
            return null;
        }

        var (centre, mean, even) = (book.Average(), part.Average(), 1.0 / book.Length);
        var spread = book.Sum(loss => (loss - centre) * (loss - centre));
        var slope = book.Select((loss, day) => (loss - centre) * (part[day] - mean)).Sum() / spread;
        var variance = book.Select((loss, day) =>
        {
            var weight = even + ((loss - centre) * (at - centre) / spread);
            var leverage = even + ((loss - centre) * (loss - centre) / spread);
            var miss = weight * (part[day] - mean - (slope * (loss - centre))) / Math.Max(1 - leverage, 1e-6);
            return miss * miss;
        }).Sum();
        return spread > 0 ? (mean + (slope * (at - centre)), Math.Sqrt(variance)) : null;
    }
}
