using EvtCluster.Extremes.Dependence.Fitting;
using EvtCluster.Extremes.Margins;
using static System.FormattableString;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// Fits a joint model to positions' block maxima: a GEV law to each, and the dependence to their ranks.
/// </summary>
public static class JointFitter
{
    private const int MostAssetsCompared = 100;
    private const int FewBlocks = 50;

    /// <summary>Fits margins and dependence. The same data and options always give the same model.</summary>
    /// <param name="networks">Needed only for a generator or a deep dMNN.</param>
    /// <exception cref="InputException">
    /// There are too few blocks, a position's maxima cannot be fitted, or an option is out of range.
    /// </exception>
    public static JointFit Fit(
        PositionLosses losses,
        JointFitOptions options,
        INetworkEstimator? networks = null,
        CancellationToken cancellation = default)
    {
        var maxima = new PositionMaxima(losses, options.Checked());
        if (maxima.Count < GevFitter.FewestMaxima)
        {
            throw new InputException(
                $"The {losses.Total.Count} rows make {maxima.Count} blocks with `block={maxima.Block}`, and a joint "
                + $"model needs at least {GevFitter.FewestMaxima}. Give more data or a shorter `block`.");
        }

        var window = maxima.Window(.., following: 1);
        var (fitted, data, warnings) = FitColumns(maxima.Names, window.Columns, options, networks, cancellation);
        var sizes = window.Sizes[0];
        double StressLoss(int block) => window.Columns.Zip(sizes, (column, size) => column[block] * size).Sum();
        return new JointFit
        {
            Model = new JointModel(fitted.Names, fitted.Resize(sizes).Margins, fitted.Dependence)
            {
                Block = maxima.Block,
                NextBlock = options.Filter ? NextBlock.Following(losses.Total) : null,
                By = options.By,
                Unit = losses.Unit,
                Network = fitted.Network,
            },
            Blocks = maxima.Count,
            Block = maxima.Block,
            StressLosses = [.. Enumerable.Range(0, maxima.Count).Select(StressLoss)],
            DataTailDependence = data.Dimension <= MostAssetsCompared ? data.TailDependence() : null,
            DataExtremalCoefficient = data.ExtremalCoefficient(),
            Options = options with { Block = maxima.Block },
            Warnings = [.. maxima.Warnings(), .. ShortBlockWarnings(maxima.Book), .. warnings],
        };
    }

    /// <summary>Fits a model to columns of maxima, in their own units.</summary>
    internal static (JointModel Model, PickandsEstimates Data, Warning[] Warnings) FitColumns(
        IReadOnlyList<string> names,
        double[][] columns,
        JointFitOptions options,
        INetworkEstimator? networks,
        CancellationToken cancellation)
    {
        GevFit[] margins = [.. names.Zip(columns, (name, column) => FitMargin(name, column, cancellation))];
        var data = new PickandsEstimates(columns);
        var (law, weights) = options.NeedsNetworks
            ? FitDependence(data, options, networks, cancellation)
            : (FitCache.Shared.Fit(data, options, cancellation), null);
        var model = new JointModel(names, margins.Select(fit => fit.Distribution), law) { Network = weights };
        return (model, data, [.. FewBlockWarnings(data), .. MarginWarnings(names, margins)]);
    }

    internal static (AtomLaw Law, NetworkWeights? Weights) FitDependence(
        PickandsEstimates data,
        JointFitOptions options,
        INetworkEstimator? networks = null,
        CancellationToken cancellation = default)
    {
        if (data.Dimension == 1)
        {
            return (new AtomLaw([[1.0]]), null);
        }

        PickandsTargets targets = new DataTargets(data, options.Seed);
        if (!options.NeedsNetworks)
        {
            return (DmnnTrainer.Fit(targets, options, cancellation), null);
        }

        if (networks is null)
        {
            throw new InputException(
                "A generator or a deep dMNN is trained on Torch, which is not available here. Use the one-layer dMNN.");
        }

        if (options.Distil)
        {
            targets = new LawTargets(
                DmnnTrainer.Fit(targets, new JointFitOptions { Seed = options.Seed }, cancellation), options.Seed);
        }

        var fit = networks.Fit(targets, options, cancellation);
        return (new AtomLaw(ColumnShares.Normalise(fit.Atoms)), fit.Weights);
    }

    private static GevFit FitMargin(string name, double[] maxima, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return GevFitter.Fit(maxima);
        }
        catch (InputException fault)
        {
            throw new InputException(
                $"'{name}' cannot be a column of a joint model unless `by` nets it with others. {fault.Message}");
        }
    }

    private static IEnumerable<Warning> FewBlockWarnings(PickandsEstimates data)
    {
        // On logistic data the coefficient is then a tenth too low, or more.
        if (data.ExtremalCoefficient() is var coefficient && data.Count < 6 * coefficient)
        {
            yield return new Warning(
                "dependence-overstated",
                Invariant($"{data.Count} blocks cannot resolve positions that behave like {coefficient:F0} or more ")
                + "independent ones. The model overstates how often large groups crash together. "
                + "Give more data or a shorter `block`.");
        }

        if (data.Count < FewBlocks)
        {
            yield return new Warning(
                "few-blocks",
                $"The joint model rests on only {data.Count} blocks. "
                + $"With fewer than {FewBlocks}, it is very uncertain.");
        }
    }

    // Most data starts and ends inside a block, which matters only if that block held one of the largest losses.
    private static IEnumerable<Warning> ShortBlockWarnings(BlockMaxima blocks)
    {
        var large = blocks.Maxima.ToArray().Order().ElementAt(blocks.Count * 95 / 100);
        if (blocks.ShortBlocks > 2 || blocks.LargestDropped > large)
        {
            yield return new Warning(
                "short-blocks",
                Invariant($"The joint model leaves out short blocks ({blocks.ShortBlocks}), ")
                + $"where the book lost up to {Wording.Amount(blocks.LargestDropped ?? 0)}.");
        }
    }

    // One warning for each kind of trouble, however many positions have it.
    private static IEnumerable<Warning> MarginWarnings(IReadOnlyList<string> names, GevFit[] fits) =>
        from found in names.Zip(fits, (name, fit) => Troubles(fit).Select(warning => (Name: name, Warning: warning)))
            .SelectMany(each => each)
        group found by found.Warning.Code into kind
        let others = kind.Skip(1).Select(other => other.Name).ToArray()
        let likewise = others.Length == 0
            ? ""
            : $" Likewise for {others.Length} more: {Wording.List(others, shown: 12)}."
        select new Warning(kind.Key, $"Margin '{kind.First().Name}': {kind.First().Warning.Message}{likewise}");

    private static IEnumerable<Warning> Troubles(GevFit fit)
    {
        var warnings = fit.Warnings.Where(warning => warning.Code != "small-sample");
        return fit.Distribution.Shape < 1
            ? warnings
            : warnings.Append(new Warning("infinite-mean", Invariant(
                $"The shape is {fit.Distribution.Shape:G3}. ")
                + "From 1 up the mean is infinite, and so is the stress loss's ES."));
    }
}
