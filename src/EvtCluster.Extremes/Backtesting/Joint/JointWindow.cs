using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Ascent;
using EvtCluster.Extremes.Adversaries.Ceilings;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Backtesting.Joint;

/// <summary>The forecasts from one fit, until the next. Between fits only the positions' sizes change.</summary>
internal sealed class JointWindow
{
    // Bounds the memory of the simulated sums.
    private const int BlocksAtOnce = 64;

    private readonly JointModel model;
    private readonly JointBacktestOptions options;
    private readonly CancellationToken cancellation;
    private readonly Level level;
    private readonly AtomTable atoms;
    private readonly ImportanceProposal proposal;
    private AtomAscent? ascent;
    private double[] trainedSizes = [];

    /// <param name="model">Of the maxima over their sizes.</param>
    private JointWindow(JointModel model, JointBacktestOptions options, CancellationToken cancellation)
    {
        (this.model, this.options, this.cancellation) = (model, options, cancellation);
        (level, atoms) = (Level.Of(options.Level), AtomTable.Of(model));
        proposal = new ImportanceProposal(model.Margins, atoms, level);
    }

    /// <summary>Fits the window that ends before a block, and forecasts the blocks from it to the next fit.</summary>
    public static JointBacktestPart Forecasts(JointWalkPlan plan, int start, CancellationToken cancellation)
    {
        var (maxima, options) = (plan.Maxima, plan.Options);
        var (first, last) = (maxima.StartOf(start - plan.Window), maxima.StartOf(start) - 1);
        var place = maxima.Total.Dates is { } dates
            ? $"from {dates[first]:O} to {dates[last]:O}"
            : $"from loss {first + 1} to {last + 1}";
        try
        {
            var window = maxima.Window((start - plan.Window)..start, Math.Min(plan.Refit, maxima.Count - start));
            var (model, _, warnings) =
                JointFitter.FitColumns(maxima.Names, window.Columns, options.Fit, networks: null, cancellation);

            // Without the filter every block has the same sizes, and so the same forecast.
            var (distinct, repeats) = options.Fit.Filter ? (window.Sizes, 1) : (window.Sizes[..1], window.Sizes.Length);
            BlockForecast[] blocks =
            [
                .. distinct.Chunk(BlocksAtOnce).SelectMany(new JointWindow(model, options, cancellation).Forecasts)
                    .SelectMany(block => Enumerable.Repeat(block, repeats)),
            ];
            var shape = model.Margins.Zip(distinct[0], (law, size) => law.Shape * law.Scale * size).Sum();
            var delta = options.Adversary is null ? (double?)null : options.Request(blocks[0].Scale).Delta;
            string[] codes = [.. warnings.Select(warning => warning.Code)];
            return new JointBacktestPart
            {
                Index = 0,
                Nominal = Path([.. blocks.Select(block => block.Nominal)]),
                Robust = options.Adversary is null ? null : Path([.. blocks.Select(block => block.Worst)]),
                Scales = [.. blocks.Select(block => block.Scale)],
                Fits = [new WindowFit(start - plan.Window, shape / blocks[0].Scale, Order: null, delta, codes)],
                Warnings = [.. warnings.Select(warning => warning with { Message = $"{place}: {warning.Message}" })],
            };
        }
        catch (InputException fault)
        {
            throw new InputException($"The `window` {place} gives no forecast. {fault.Message}");
        }
    }

    private static ForecastPath Path(StressFigures[] blocks) =>
        new([.. blocks.Select(block => block.ValueAtRisk)], [.. blocks.Select(block => block.ExpectedShortfall)]);

    private IEnumerable<BlockForecast> Forecasts(double[][] sizes)
    {
        var sums = Simulate(atoms, proposal, sizes);
        for (var block = 0; block < sizes.Length; block++)
        {
            var scale = model.Margins.Zip(sizes[block], (law, size) => law.Scale * size).Sum();
            var (nominal, request) = (sums.Figures(block), options.Request(scale));
            var worst = request switch
            {
                { Delta: 0 } => nominal,
                { Adversary: Adversary.Unconstrained } => new StressFigures(
                    sums.WorstValueAtRisk(block, request.Delta),
                    nominal.ExpectedShortfall + (request.Delta / level.Tail)),
                _ when StressTest.NeedsTraining(model, request) => AtLeast(nominal, Constrained(request, sizes[block])),
                _ => nominal,
            };
            yield return new BlockForecast(nominal, worst, scale);
        }
    }

    // The nominal model lies within every budget, and a model with a higher ES can have a lower VaR.
    private static StressFigures AtLeast(StressFigures nominal, StressFigures moved) => new(
        Math.Max(nominal.ValueAtRisk, moved.ValueAtRisk),
        moved.ExpectedShortfall > nominal.ExpectedShortfall ? moved.ExpectedShortfall : nominal.ExpectedShortfall);

    /// <summary>
    /// The adversary is trained for the first block that needs it. In each later one it moves the atoms the same way,
    /// as far as that block's budget pays for at that block's sizes.
    /// </summary>
    private StressFigures Constrained(StressRequest request, double[] sizes)
    {
        var sized = model.Resize(sizes);
        if (WorstAtoms.CompletelyDependent(sized, request, atoms) is not null)
        {
            var valueAtRisk = sized.Margins.Sum(margin => margin.ValueAtRisk(level));
            return new StressFigures(valueAtRisk, StressCeilings.CompleteDependence(sized.Margins, level));
        }

        if (ascent is null)
        {
            (ascent, trainedSizes) = (new AtomAscent(sized.Margins, atoms, request), sizes);
            ascent.Maximise(progress: null, cancellation);
        }

        ascent.Respend(request.Delta, [.. sizes.Zip(trainedSizes, (size, trained) => size / trained)]);
        var moved = new WorstAtoms(sized, request, atoms, ascent.Atoms).Atoms;
        var serving = proposal.ServingToo(new ImportanceProposal(model.Margins, moved, level));
        return Simulate(moved, serving, [sizes]).Figures(0);
    }

    private ResizedSums Simulate(AtomTable table, ImportanceProposal sampler, double[][] sizes)
    {
        var draws = new ShockDraws(sampler, options.Fit.Seed, DrawStream.Forecast);
        return new ResizedSums(new LossTile(model.Margins, table), draws, level, sizes, cancellation);
    }

    private readonly record struct BlockForecast(StressFigures Nominal, StressFigures Worst, double Scale);
}
