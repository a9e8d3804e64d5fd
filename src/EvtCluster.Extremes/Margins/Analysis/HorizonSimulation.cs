using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Extremes.Volatility;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>VaR and ES over several observations, read from simulated GARCH paths.</summary>
internal static class HorizonSimulation
{
    private const int FewestPaths = 200_000, MostPaths = 1_000_000, Groups = 20, FewestBeyond = 100;

    public static HorizonRisk Run(
        RiskModel model,
        int horizon,
        IReadOnlyList<Level> levels,
        List<Warning> warnings,
        CancellationToken cancellation)
    {
        var residualTail = (Gpd)model.Tail.Distribution;
        var paths = levels.Any(level => level.Tail * FewestPaths < FewestBeyond) ? MostPaths : FewestPaths;
        var totals = GarchSimulation.TotalLosses(
            model.Volatility!, residualTail, horizon, paths, model.Options.Seed, cancellation);
        var whole = LossLaw.Empirical(totals);
        LossLaw[] groups = [.. totals.Chunk(paths / Groups).Select(group => LossLaw.Empirical(group))];

        HorizonRow Row(Level level)
        {
            if (level.Tail * paths < FewestBeyond)
            {
                warnings.Add(new Warning("horizon-too-rare",
                    $"Fewer than {FewestBeyond} of {paths} paths lie beyond level {level}, so it has no "
                    + "figures for the horizon."));
                return new HorizonRow(level.Value, null, null, null, null);
            }

            double Error(Measure measure) =>
                groups.Select(group => FittedTail.Figure(group, measure, level))
                    .StandardDeviation() / Math.Sqrt(Groups);
            var row = new HorizonRow(level.Value, whole.ValueAtRisk(level), Error(Measure.ValueAtRisk), null, null);
            return residualTail.Shape >= 1
                ? row
                : row with
                {
                    ExpectedShortfall = whole.ExpectedShortfall(level),
                    ExpectedShortfallError = Error(Measure.ExpectedShortfall),
                };
        }

        HorizonRow[] rows = [.. levels.Select(Row)];
        Warning?[] others =
            [SerialDependence.OverHorizon(model.Fitted.Losses, horizon), BeyondValue(rows, model.Series)];
        warnings.AddRange(others.OfType<Warning>());
        return new HorizonRisk(horizon, paths, rows);
    }

    private static Warning? BeyondValue(HorizonRow[] rows, LossSeries book)
    {
        var (largest, value) = (rows.Max(row => row.ExpectedShortfall ?? row.ValueAtRisk), book.GreatestPossibleLoss);
        return !(largest > value) ? null : new Warning(
            "loss-exceeds-value",
            $"A loss over the horizon, {Wording.Amount(largest!.Value)}, passes the "
                + $"{Wording.Amount(value!.Value)} that "
                + "this long-only book is worth. Only a book that is topped up after each loss can lose that much. "
                + "Choose a shorter `horizon`.");
    }
}
