using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// How much a book can lose in the next period, as a ladder on one loss and one scale: the model's VaR and ES, their
/// worst case if the tail is wrong, if diversification fails as in the worst year on record, and if it fails
/// altogether.
/// </summary>
public static class Forecast
{
    /// <summary>Everything that <c>evt forecast</c> prints. The same losses and options give the same result.</summary>
    /// <exception cref="InputException">
    /// An option is out of range or names no tag, there are under 100 losses, or the book's loss cannot be fitted.
    /// </exception>
    public static ForecastResult Run(
        PositionLosses losses, ForecastOptions options, CancellationToken cancellation = default)
    {
        options.Check();
        return RunWith(losses, options, ForecastWalk.Of(losses.Total, options.Seed, cancellation), cancellation);
    }

    /// <summary>
    /// As <see cref="Run"/>, with a walk that is already made. That of another book, such as the one before a proposed
    /// trade, lends its radius and its record.
    /// </summary>
    /// <exception cref="InputException">As for <see cref="Run"/>.</exception>
    public static ForecastResult RunWith(
        PositionLosses losses, ForecastOptions options, ForecastWalk walk, CancellationToken cancellation = default)
    {
        options.Check();
        var (book, groups) = (losses.Total, options.By is null ? null : losses.By(options.By));
        var ball = walk.Ball(options.Delta);
        var model = FitBook(losses, options.Risk with { Delta = ball.Delta }, cancellation);
        var risk = RiskAnalysis.Run(model, cancellation);

        // Lines on one asset cannot stop moving together, so they are netted before diversification is doubted.
        var positions = new OwnForecasts(losses, model, cancellation);
        var netted = losses.NettedByAsset();
        var assets = netted == losses ? positions : new OwnForecasts(netted, model, cancellation);
        var grouped = groups is null ? null : new OwnForecasts(groups, model, cancellation);
        var dependence = DependenceRecord.Of(netted, cancellation);

        var headline = Level.Of(options.Levels[0]);
        var split = NextLoss.Split(losses, model, headline);
        ShortfallShare[] SharesOf(OwnForecasts parts) => parts.Shares(split, headline, risk.Rows[0].ExpectedShortfall);
        ForecastRow[] rows = [.. risk.Rows.Select(row => Ladder(row, assets, dependence, options.DependenceDelta))];
        Warning?[] others =
        [
            ForecastWarnings.OfRecord(walk),
            dependence is null ? ForecastWarnings.NoDependence(book) : null,
            .. OwnForecasts.Warnings(headline, positions, assets, grouped),
        ];
        return new ForecastResult
        {
            AsOf = book.Dates?[^1],
            Period = book.Period,
            Unit = book.Unit,
            Observations = book.Count,
            Rows = rows,
            Ball = ball,
            Dependence = dependence,
            Stressed = StressedShortfall.Of(book),
            WorstDays = WorstDay.Of(losses),
            Contributions = SharesOf(positions),
            Groups = grouped is null ? null : SharesOf(grouped),
            Currencies = losses.CurrencyParts is { } parts
                ? SharesOf(new OwnForecasts(parts, whole: null, cancellation))
                : null,
            Horizon = risk.Horizon,
            Volatility = risk.Volatility!,
            Fit = risk.Fit,
            Options = options,
            Warnings =
            [
                .. ForecastWarnings.OfData(losses),
                .. ForecastWarnings.OfModel(risk),
                .. ForecastWarnings.OfLadder(rows, book),
                .. others.OfType<Warning>(),
            ],
            Backtest = walk.Record,
        };
    }

    /// <summary>
    /// The first rung alone, at each level: one fit, with no interval, walk or position's own forecast.
    /// </summary>
    /// <exception cref="InputException">There are under 100 losses, or they cannot be fitted.</exception>
    public static ForecastRow[] Figures(
        LossSeries book, IEnumerable<Level> levels, CancellationToken cancellation = default)
    {
        var model = NextLoss.Fit(book, cancellation);
        ForecastRow At(Level level)
        {
            var (valueAtRisk, shortfall) = model.Nominal(level, []);
            return new ForecastRow { Level = level.Value, ValueAtRisk = valueAtRisk, ExpectedShortfall = shortfall };
        }

        return [.. levels.Select(At)];
    }

    /// <summary>Each part's own ES and its contribution to that of their sum. The parts may be whole books.</summary>
    /// <exception cref="InputException">There are under 100 losses, or their sum cannot be fitted.</exception>
    public static ShortfallShare[] Shares(PositionLosses parts, Level level, CancellationToken cancellation = default)
    {
        var model = NextLoss.Fit(parts.Total, cancellation);
        var split = NextLoss.Split(parts, model, level);
        return new OwnForecasts(parts, model, cancellation).Shares(split, level, model.ShortfallAt(level));
    }

    private static RiskModel FitBook(PositionLosses losses, RiskOptions options, CancellationToken cancellation)
    {
        try
        {
            return NextLoss.Fit(losses.Total, options, cancellation);
        }
        catch (InputException) when (ForecastWarnings.Hedged(losses) is { } hedged)
        {
            throw new InputException(hedged.Message);
        }
    }

    private static ForecastRow Ladder(RiskRow row, OwnForecasts assets, DependenceRecord? record, double? givenDelta)
    {
        var rungs = new ForecastRow
        {
            Level = row.Level,
            ValueAtRisk = row.ValueAtRisk,
            ExpectedShortfall = row.ExpectedShortfall,
            ValueAtRiskInterval = row.ValueAtRiskBounds,
            ExpectedShortfallInterval = row.ExpectedShortfallBounds,
            RobustValueAtRisk = row.RobustValueAtRisk,
            RobustExpectedShortfall = row.RobustExpectedShortfall,
            DependenceDelta = givenDelta,
        };
        if (row.ExpectedShortfall is not { } shortfall)
        {
            return rungs;
        }

        // Separate fits can sum to less than the book's own ES, and then the book's stands.
        var level = Level.Of(row.Level);
        var undiversified = Math.Max(shortfall, assets.SumOfShortfalls(level));

        // A book that has no diversification to lose needs no record of it.
        var delta = givenDelta ?? record?.DeltaFor(shortfall, level) ?? (undiversified == shortfall ? 0 : null);
        return rungs with
        {
            DependenceDelta = delta,
            WorstDependenceShortfall = delta is { } budget
                ? Finite.OrNull(NettedAdversary.WorstShortfall(shortfall, undiversified, budget, level))
                : null,
            UndiversifiedShortfall = Finite.OrNull(undiversified),
        };
    }
}
