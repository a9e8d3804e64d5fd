using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EvtCluster.Extremes.Volatility;

/// <summary>
/// The normal log-likelihood of a GARCH model, less its constant, with exact derivatives. A point is (mean, ω, β, α) or, where gains
/// and losses weigh differently, (mean, ω, β, α of a loss, α of a gain), so that every constraint is a bound on one coordinate.
/// The recursion starts as in Fiorentini, Calzolari and Panattoni: the variance and squared shock before the first are the mean square.
/// </summary>
/// <param name="losses">Of mean 0 and variance 1.</param>
internal sealed class GarchLikelihood(double[] losses, bool asymmetric)
{
    public const int Mean = 0, Omega = 1, Beta = 2, LossWeight = 3, GainWeight = 4;
    private const int Width = 5;

    private readonly double[] variances = new double[losses.Length];
    private readonly double[] logs = new double[losses.Length];

    public int Dimension => asymmetric ? Width : Width - 1;

    /// <summary>Each day's variance at the point last given to <see cref="Value"/>.</summary>
    public ReadOnlySpan<double> Variances => variances;

    public double Value(Vector point)
    {
        var (mean, omega, beta, lossWeight, gainWeight) = Unpack(point);
        var variance = omega + ((((lossWeight + gainWeight) / 2) + beta) * (1 + (mean * mean)));
        var squares = 0.0;
        ReadOnlySpan<double> weights = [gainWeight, lossWeight];
        for (var t = 0; t < losses.Length; t++)
        {
            var shock = losses[t] - mean;
            variances[t] = variance;
            squares += shock * shock / variance;
            variance = omega + (weights[shock > 0 ? 1 : 0] * shock * shock) + (beta * variance);
        }

        TensorPrimitives.Log<double>(variances, logs);
        return -(TensorPrimitives.Sum<double>(logs) + squares) / 2;
    }

    /// <summary>The gradient and minus the Hessian. Each day's gradient is written to <paramref name="scores"/>, unless it is empty.</summary>
    public (Vector Gradient, Matrix<double> Curvature) Derivatives(Vector point, Span<double> scores = default)
    {
        var (mean, omega, beta, lossWeight, gainWeight) = Unpack(point);
        var (start, persistence) = (1 + (mean * mean), ((lossWeight + gainWeight) / 2) + beta);

        // The variance h and its derivatives by the mean (m), ω (o), β (b) and the weights of a loss (l) and a gain (g). The rest are 0.
        double h = omega + (persistence * start), hm = 2 * mean * persistence, ho = 1, hb = start, hl = start / 2, hg = start / 2;
        double hmm = 2 * persistence, hmb = 2 * mean, hml = mean, hmg = mean, hob = 0, hbb = 0, hbl = 0, hbg = 0;
        double m = 0, o = 0, b = 0, l = 0, g = 0;
        double mm = 0, mo = 0, mb = 0, ml = 0, mg = 0, oo = 0, ob = 0, ol = 0, og = 0, bb = 0, bl = 0, bg = 0, ll = 0, lg = 0, gg = 0;
        for (var t = 0; t < losses.Length; t++)
        {
            // The day's term is -(ln h + shock²/h)/2: `slope` and `bend` are its first and minus its second derivative by h.
            double shock = losses[t] - mean, inverse = 1 / h, ratio = shock * shock * inverse;
            double slope = (ratio - 1) * inverse / 2, bend = (ratio - 0.5) * inverse * inverse, cross = shock * inverse * inverse;
            double byMean = (slope * hm) + (shock * inverse), mixed = (bend * hm) + cross;
            (m, o, b, l, g) = (m + byMean, o + (slope * ho), b + (slope * hb), l + (slope * hl), g + (slope * hg));
            if (!scores.IsEmpty)
            {
                var day = scores.Slice(t * Dimension, Dimension);
                (day[Mean], day[Omega], day[Beta], day[^1]) = (byMean, slope * ho, slope * hb, slope * hg);
                day[LossWeight] = slope * (asymmetric ? hl : hl + hg);
            }

            mm += ((mixed + cross) * hm) + inverse - (slope * hmm);
            mo += mixed * ho;
            mb += (mixed * hb) - (slope * hmb);
            ml += (mixed * hl) - (slope * hml);
            mg += (mixed * hg) - (slope * hmg);
            oo += bend * ho * ho;
            ob += (bend * ho * hb) - (slope * hob);
            ol += bend * ho * hl;
            og += bend * ho * hg;
            bb += (bend * hb * hb) - (slope * hbb);
            bl += (bend * hb * hl) - (slope * hbl);
            bg += (bend * hb * hg) - (slope * hbg);
            ll += bend * hl * hl;
            lg += bend * hl * hg;
            gg += bend * hg * hg;

            // The sign of a shock is a coin toss, so it is applied by arithmetic and not by a branch.
            double isLoss = shock > 0 ? 1 : 0, loss = isLoss * shock, gain = shock - loss;
            var weight = gainWeight + (isLoss * (lossWeight - gainWeight));
            (hmm, hmb, hml, hmg) = ((2 * weight) + (beta * hmm), hm + (beta * hmb), (beta * hml) - (2 * loss), (beta * hmg) - (2 * gain));
            (hob, hbb, hbl, hbg) = (ho + (beta * hob), (2 * hb) + (beta * hbb), hl + (beta * hbl), hg + (beta * hbg));
            (hm, ho, hb) = ((beta * hm) - (2 * weight * shock), 1 + (beta * ho), h + (beta * hb));
            (hl, hg) = ((loss * loss) + (beta * hl), (gain * gain) + (beta * hg));
            h = omega + (weight * shock * shock) + (beta * h);
        }

        double[] gradient = asymmetric ? [m, o, b, l, g] : [m, o, b, l + g];
        double[] curvature = asymmetric
            ? [mm, mo, mb, ml, mg, mo, oo, ob, ol, og, mb, ob, bb, bl, bg, ml, ol, bl, ll, lg, mg, og, bg, lg, gg]
            : [mm, mo, mb, ml + mg, mo, oo, ob, ol + og, mb, ob, bb, bl + bg, ml + mg, ol + og, bl + bg, ll + (2 * lg) + gg];
        return (Vector.Build.Dense(gradient), Matrix<double>.Build.Dense(Dimension, Dimension, curvature));
    }

    /// <summary>The sandwich covariance of the estimates at an interior maximum; null where the curvature is not positive.</summary>
    public Matrix<double>? Covariance(Vector point)
    {
        var scores = new double[losses.Length * Dimension];
        var curvature = Derivatives(point, scores).Curvature;
        if (!curvature.Evd(Symmetricity.Symmetric).D.Diagonal().ForAll(eigenvalue => eigenvalue > 0))
        {
            return null;
        }

        var spread = new double[Dimension * Dimension];
        for (var i = 0; i < spread.Length; i++)
        {
            var (row, column) = Math.DivRem(i, Dimension);
            var sum = 0.0;
            for (int day = 0, width = Dimension; day < scores.Length; day += width)
            {
                sum += scores[day + row] * scores[day + column];
            }

            spread[i] = sum;
        }

        var inverse = curvature.Inverse();
        return inverse * Matrix<double>.Build.Dense(Dimension, Dimension, spread) * inverse;
    }

    private (double Mean, double Omega, double Beta, double LossWeight, double GainWeight) Unpack(Vector point) =>
        (point[Mean], point[Omega], point[Beta], point[LossWeight], point[Dimension - 1]);
}
