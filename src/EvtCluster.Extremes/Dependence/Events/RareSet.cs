using MathNet.Numerics.RootFinding;

namespace EvtCluster.Extremes.Dependence.Events;

/// <summary>
/// A set of large losses that a single event may fall in. Atom j makes the events g(a[j,·]·R), on average 1/r of them
/// with R > r. Losses grow with R, so the events within a distance of the set are those beyond some radius.
/// </summary>
internal abstract class RareSet(JointModel model)
{
    // Rates from 1e-130 to 1e17: beyond them an event is as good as impossible, or happens without end.
    private const double LeastLogRadius = -40;
    private const double GreatestLogRadius = 300;

    private double[][] LogShares =>
        field ??= [.. model.AtomLaw.Rows().Select(atom => Array.ConvertAll(atom, Math.Log))];

    protected JointModel Model => model;

    /// <summary>I(t): the mean number of a block's events within a distance of the set, in loss units.</summary>
    public virtual double Intensity(double distance) => AtomRates(distance).Sum();

    /// <summary>Each atom's part of <see cref="Intensity"/>.</summary>
    public abstract double[] AtomRates(double distance);

    protected double[] ForEachAtom(Func<int, double> rate) =>
        [.. Enumerable.Range(0, model.AtomLaw.Count).Select(rate)];

    /// <summary>
    /// The loss in a column of an atom's event. With no share it is the margin's lower end, which may be -∞.
    /// </summary>
    protected double Loss(int atom, int column, double logRadius) =>
        model.Margins[column].FromGumbel(LogShares[atom][column] + logRadius);

    /// <summary>1/r for the least radius r at which a falling function of ln r, in loss units, reaches 0.</summary>
    protected double RateWhereClosed(Func<double, double> gap, double guess)
    {
        // The gap spans hundreds of orders of magnitude. It is NaN where one loss is -∞ and another has overflowed.
        double Tamed(double logRadius) => gap(logRadius) is var value && double.IsNaN(value)
            ? 1
            : Math.Asinh(Math.Clamp(value / model.Margins[0].Scale, -1e300, 1e300));

        var near = Math.Clamp(guess, LeastLogRadius, GreatestLogRadius);
        var open = Tamed(near) > 0;
        for (var step = open ? 0.5 : -0.5; near is >= LeastLogRadius and <= GreatestLogRadius; near += step, step *= 2)
        {
            if (Tamed(near + step) > 0 != open)
            {
                return Math.Exp(
                    -Brent.FindRoot(Tamed, Math.Min(near, near + step), Math.Max(near, near + step), 1e-12, 200));
            }
        }

        return open ? 0 : AssetBounds.Certain;
    }
}

/// <summary>
/// At least one loss exceeds its threshold. The nearest way in raises one loss, so every norm gives the same distance.
/// </summary>
internal sealed class AnySet(AssetBounds bounds) : RareSet(bounds.Model)
{
    public override double Intensity(double distance) => Model.Dependence.Exponent(bounds.Rates(distance));

    public override double[] AtomRates(double distance)
    {
        var rates = bounds.Rates(distance);
        return ForEachAtom(j => bounds.Columns.Max(k => Model.AtomLaw.Supports[j][k] * rates[k]));
    }
}

/// <summary>Every loss exceeds its threshold. The distance is the norm of the shortfalls.</summary>
internal sealed class TogetherSet(AssetBounds bounds, TransportNorm norm) : RareSet(bounds.Model)
{
    public override double[] AtomRates(double distance)
    {
        var rates = bounds.Rates(distance);
        return ForEachAtom(j =>
        {
            // The largest shortfall has a closed form, and no other norm is smaller.
            var most = bounds.Columns.Min(k =>
                rates[k] >= AssetBounds.Certain ? AssetBounds.Certain : Model.AtomLaw.Supports[j][k] * rates[k]);
            return norm == TransportNorm.Infinity || distance == 0 || most == 0
                ? most
                : RateWhereClosed(logRadius => Shortfall(j, logRadius) - distance, -Math.Log(most));
        });
    }

    private double Shortfall(int atom, double logRadius)
    {
        var sum = 0.0;
        for (var i = 0; i < bounds.Columns.Length; i++)
        {
            var shortfall = Math.Max(0, bounds.Losses[i] - Loss(atom, bounds.Columns[i], logRadius));
            sum += norm == TransportNorm.L2 ? shortfall * shortfall : shortfall;
        }

        return norm == TransportNorm.L2 ? Math.Sqrt(sum) : sum;
    }
}

/// <summary>
/// The losses sum to more than a total. A move of length 1 raises the sum by at most the dual norm of (1, .., 1).
/// </summary>
/// <param name="leastLoss">0 to count no gains, or -∞ to take the model's events as they are.</param>
internal sealed class TotalSet(
    JointModel model, double total, TransportNorm norm, double leastLoss = double.NegativeInfinity)
    : RareSet(model)
{
    public override double[] AtomRates(double distance)
    {
        var reach = distance * norm switch
        {
            TransportNorm.L1 => 1,
            TransportNorm.L2 => Math.Sqrt(Model.Dimension),
            _ => Model.Dimension,
        };
        return ForEachAtom(j => RateWhereClosed(logRadius => total - reach - Sum(j, logRadius), guess: 8));
    }

    private double Sum(int atom, double logRadius)
    {
        var sum = 0.0;
        for (var k = 0; k < Model.Dimension && !double.IsNegativeInfinity(sum); k++)
        {
            sum += Math.Max(leastLoss, Loss(atom, k, logRadius));
        }

        return sum;
    }
}
