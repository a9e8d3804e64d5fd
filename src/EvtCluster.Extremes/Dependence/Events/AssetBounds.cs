using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Dependence.Events;

/// <summary>A loss threshold for each of some columns of a model.</summary>
internal sealed record AssetBounds(JointModel Model, int[] Columns, double[] Losses)
{
    /// <summary>
    /// Stands for the infinite rate of a threshold below a margin's range, so that a zero share times it is still 0.
    /// </summary>
    public const double Certain = 1e200;

    public static AssetBounds Of(JointModel model, IReadOnlyList<LossThreshold> thresholds, string option)
    {
        var named = thresholds.Count(threshold => threshold.Asset is not null);
        if (named == 0 ? thresholds.Count != model.Dimension : named != thresholds.Count)
        {
            throw new InputException(
                $"`{option}` has {thresholds.Count - named} losses without a name, and the model has "
                + $"{model.Dimension} assets "
                + $"({Wording.List(model.Names, shown: 12)}). "
                + $"Give one for each in that order, or name every one, as in {model.Names[0]}=10.");
        }

        int[] columns = [.. thresholds.Select((threshold, place) =>
            threshold.Asset is { } name ? model.IndexOf(name, option) : place)];
        if (columns.CountBy(column => column).FirstOrDefault(count => count.Value > 1) is { Value: > 1 } repeated)
        {
            throw new InputException(
                $"`{option}` names '{model.Names[repeated.Key]}' twice. Give each asset one threshold.");
        }

        return thresholds.All(threshold => double.IsFinite(threshold.Loss))
            ? new AssetBounds(model, columns, [.. thresholds.Select(threshold => threshold.Loss)])
            : throw new InputException($"`{option}` has a threshold that is not a finite number. Correct it.");
    }

    public static AssetBounds None(JointModel model) => new(model, [], []);

    public static AssetBounds Everywhere(JointModel model, double loss) =>
        new(model, [.. Enumerable.Range(0, model.Dimension)], [.. Enumerable.Repeat(loss, model.Dimension)]);

    /// <summary>The mean number of a block's events whose loss in a margin exceeds the given one.</summary>
    public static double Rate(Gev margin, double loss) => Math.Min(-margin.LogCdf(loss), Certain);

    /// <summary>
    /// For every column of the model, the rate of exceeding its threshold less a shift; 0 where it has none.
    /// </summary>
    public double[] Rates(double lowerBy = 0)
    {
        var rates = new double[Model.Dimension];
        for (var i = 0; i < Columns.Length; i++)
        {
            rates[Columns[i]] = Rate(Model.Margins[Columns[i]], Losses[i] - lowerBy);
        }

        return rates;
    }

    /// <summary>Both sets of thresholds, keeping the higher where a column is in both.</summary>
    public AssetBounds And(AssetBounds other)
    {
        var highest = Columns.Concat(other.Columns).Zip(Losses.Concat(other.Losses))
            .GroupBy(bound => bound.First, bound => bound.Second)
            .ToArray();
        return new AssetBounds(
            Model, [.. highest.Select(column => column.Key)], [.. highest.Select(column => column.Max())]);
    }

    /// <summary>For each threshold and atom, the rate at which that atom exceeds it.</summary>
    public double[][] AtomRates()
    {
        var (rates, atoms) = (Rates(), Model.AtomLaw.Supports);
        return [.. Columns.Select(k => Enumerable.Range(0, atoms.Count).Select(j => atoms[j][k] * rates[k]).ToArray())];
    }
}
