using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Fitting;

/// <summary>
/// The likelihood of peaks over a threshold in (log-odds of exceeding, ln scale, shape), with analytic derivatives. The
/// binomial part is 0 at its maximum and moves no estimate; it is here so that intervals allow for the rate being
/// estimated too.
/// </summary>
internal sealed class GpdLikelihood(double[] excesses, double unit, double greatest, int observations)
{
    private readonly int below = observations - excesses.Length;

    /// <summary>The estimated log-odds. When every loss exceeds, the rate is 1 and the parameter is idle.</summary>
    public double LogOdds => below == 0 ? 0 : Math.Log((double)excesses.Length / below);

    public Triple StartNear(double shape)
    {
        shape = Math.Max(shape, -0.9 * unit / greatest);
        return new Triple(LogOdds, Math.Log(1 - Math.Min(shape, 0.9)), shape);
    }

    public Expansion At(Triple point)
    {
        var (shape, precision) = (point.Z, Math.Exp(-point.Y) / unit);
        if (!(shape is > LikelihoodPeak.LeastShape and < LikelihoodPeak.GreatestShape
            && shape * (greatest * precision) > -1))
        {
            return Expansion.Outside;
        }

        // Sums of t = ln(1 + ξz)/ξ, its two derivatives in ξ, and powers of z/(1 + ξz).
        double t2 = 0, ratios = 0, squares = 0, farLogs = 0, farRatios = 0, farSquares = 0, product = 1;
        foreach (var excess in excesses)
        {
            var z = excess * precision;
            var u = shape * z;
            var ratio = z / (1 + u);
            if (Math.Abs(u) < LogSeries.Radius)
            {
                ratios += ratio;
                squares += ratio * ratio;
                t2 += z * z * z * LogSeries.Curvature(u);
                continue;
            }

            farRatios += ratio;
            farSquares += ratio * ratio;
            // One logarithm serves many factors.
            product *= 1 + u;
            if (product is > 1e100 or < 1e-100)
            {
                farLogs += Math.Log(product);
                product = 1;
            }
        }

        var t1 = -0.5 * (squares + (shape * t2));
        var t = ratios - (shape * t1);
        if (farRatios > 0)
        {
            var far = (farLogs + Math.Log(product)) / shape;
            var far1 = (farRatios - far) / shape;
            (t, t1, t2) = (t + far, t1 + far1, t2 - ((farSquares + (2 * far1)) / shape));
            (ratios, squares) = (ratios + farRatios, squares + farSquares);
        }

        var (count, growth) = (excesses.Length, 1 + shape);
        return Rate(point.X) + new Expansion(
            (-count * point.Y) - (growth * t),
            new Triple(0, (growth * ratios) - count, -t - (growth * t1)),
            new SymmetricMatrix(
                0,
                0,
                0,
                -growth * (ratios - (shape * squares)),
                ratios - (growth * squares),
                (-2 * t1) - (growth * t2)));
    }

    private Expansion Rate(double logOdds)
    {
        if (below == 0)
        {
            return new Expansion(
                -logOdds * logOdds / 2, new Triple(-logOdds, 0, 0), new SymmetricMatrix(-1, 0, 0, 0, 0, 0));
        }

        var (shift, rate) = (logOdds - LogOdds, 1 / (1 + Math.Exp(-logOdds)));
        return new Expansion(
            (excesses.Length * shift)
                - (observations * Precise.Log1p(Precise.Expm1(shift) * excesses.Length / observations)),
            new Triple(excesses.Length - (observations * rate), 0, 0),
            new SymmetricMatrix(-observations * rate * (1 - rate), 0, 0, 0, 0, 0));
    }
}
