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

        // A result that was read from JSON has no residuals, so its volatility is fitted again.
        var model = risk.Options.LossModel;
        var volatility = model.FitVolatility(losses.Total.Latest(model.Memory).Losses);
        var split = new ShortfallSplit(losses, Scenarios(losses, volatility), risk.Fit.Exceedances, level);
        Contribution PartOf(string name, LossSeries position)
        {
            var nominal = split.PartAt(row.ExpectedShortfall, position);
            var robust = split.PartAt(row.RobustExpectedShortfall, position);
            return new Contribution(name, nominal?.Value, robust?.Value, nominal?.StandardError, robust?.StandardError);
        }

        return [.. losses.Names.Zip(losses.Series, PartOf)];
    }

    // With a volatility, each row's shocks are rescaled by the book's, about means that sum to the model's.
    private static Func<LossSeries, double[]> Scenarios(PositionLosses losses, GarchFit? volatility)
    {
        if (volatility is null)
        {
            return position => position.Losses.ToArray();
        }

        double[] Fitted(LossSeries series) => series.Losses[^volatility.Residuals.Length..].ToArray();
        var total = Fitted(losses.Total);
        double[] scales =
        [
            .. total.Zip(volatility.Residuals.ToArray(), (loss, residual) =>
                Finite.OrNull(volatility.NextVolatility * residual / (loss - volatility.NextMean)) ?? 1),
        ];
        var shift =
            (volatility.NextMean - total.Average()) / losses.Series.Sum(position => Fitted(position).Sum(Math.Abs));
        return position =>
        {
            var own = Fitted(position);
            var mean = own.Average() + (shift * own.Sum(Math.Abs));
            return [.. own.Zip(scales, (loss, scale) => mean + ((loss - mean) * scale))];
        };
    }
}
