using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace EvtCluster.Extremes.Margins.Fitting;

/// <summary>
/// The GEV log-likelihood in (location, ln scale, shape), with analytic derivatives. With z = (x - μ)/σ and t = ln(1 +
/// ξz)/ξ, a maximum adds -ln σ - (1 + ξ)t - e^-t. The lanes are four wide on every processor, so that the order of the
/// sums is the same everywhere.
/// </summary>
internal sealed class GevLikelihood
{
    private readonly double[] values;
    private readonly int count;
    private readonly double least, greatest;

    public GevLikelihood(ReadOnlySpan<double> maxima, double origin, double unit)
    {
        count = maxima.Length;
        values = GC.AllocateUninitializedArray<double>((count + Lanes.Count - 1) / Lanes.Count * Lanes.Count);
        (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var i = 0; i < count; i++)
        {
            var z = values[i] = (maxima[i] - origin) / unit;
            least = z < least ? z : least;
            greatest = z > greatest ? z : greatest;
        }

        values.AsSpan(count).Fill(values[0]);
    }

    /// <summary>A point near (0, 0, shape) whose support holds all the data with room to spare.</summary>
    public Triple StartNear(double shape)
    {
        shape = Math.Max(shape, greatest > 0 ? -0.9 / greatest : shape);
        shape = Math.Min(shape, least < 0 ? -0.9 / least : shape);
        var lowest = Precise.ScaledLog1p(shape, least);
        return new Triple(0, lowest < -4 ? Math.Log(lowest / -4) : 0, shape);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Expansion At(Triple point)
    {
        var (location, shape, precision) = (point.X, point.Z, Math.Exp(-point.Y));
        if (!(shape is > LikelihoodPeak.LeastShape and < LikelihoodPeak.GreatestShape
            && shape * ((least - location) * precision) > -1 && shape * ((greatest - location) * precision) > -1))
        {
            return Expansion.Outside;
        }

        Lanes value = default, dz = default, dzZ = default, dShape = default;
        Lanes dzz = default,
            dzzZ = default,
            dzzZZ = default,
            dzShape = default,
            dzShapeZ = default,
            dShapeShape = default;
        var one = Lanes.One;
        var inverseShape = shape == 0 ? 0 : 1 / shape;
        for (var i = 0; i < count; i += Lanes.Count)
        {
            var z = (Vector256.Create(values, i) - Vector256.Create(location)) * precision;
            var u = z * shape;
            var w = one + u;
            var inverse = one / w;
            var ratio = z * inverse;

            // t and its first two derivatives in the shape; the closed forms cancel near u = 0, where a series takes
            // over.
            var t = (Vector256.Log(w) + ((u - (w - one)) * inverse)) * inverseShape;
            var t1 = (ratio - t) * inverseShape;
            var t2 = ((ratio * ratio) + t1 + t1) * -inverseShape;
            var near = Vector256.LessThan(Vector256.Abs(u), Vector256.Create(LogSeries.Radius));
            var s2 = z * z * z * LogSeries.Curvature(u);
            var s1 = ((ratio * ratio) + (s2 * shape)) * -0.5;
            t2 = Vector256.ConditionalSelect(near, s2, t2);
            t1 = Vector256.ConditionalSelect(near, s1, t1);
            t = Vector256.ConditionalSelect(near, ratio - (s1 * shape), t);

            var rate = Vector256.Exp(-t);
            var pull = rate - Vector256.Create(1 + shape);
            var inData = Vector256.LessThan(Lanes.Indices, Vector256.Create((double)(count - i)));
            var fz = (pull * inverse) & inData;
            var fzz = ((rate + (pull * shape)) * inverse * -inverse) & inData;
            var fzShape = (((rate * t1) + one + (pull * ratio)) * -inverse) & inData;
            value -= ((t * (1 + shape)) + rate) & inData;
            dShape += ((pull * t1) - t) & inData;
            dShapeShape += ((pull * t2) - (((rate * t1) + one + one) * t1)) & inData;
            dz += fz;
            dzZ += fz * z;
            dzz += fzz;
            dzzZ += fzz * z;
            dzzZZ += fzz * z * z;
            dzShape += fzShape;
            dzShapeZ += fzShape * z;
        }

        return new Expansion(
            Vector256.Sum(value) - (count * point.Y),
            new Triple(-precision * Vector256.Sum(dz), -count - Vector256.Sum(dzZ), Vector256.Sum(dShape)),
            new SymmetricMatrix(
                precision * precision * Vector256.Sum(dzz),
                precision * Vector256.Sum(dzzZ + dz),
                -precision * Vector256.Sum(dzShape),
                Vector256.Sum(dzzZZ + dzZ), -Vector256.Sum(dzShapeZ), Vector256.Sum(dShapeShape)));
    }
}
