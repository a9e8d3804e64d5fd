using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EvtCluster.Extremes.Volatility;

internal enum GarchForm
{
    Symmetric,

    /// <summary>Losses and gains have a weight each (GJR).</summary>
    Asymmetric,

    /// <summary>The same with the mean not fitted, and the recursion started at the sample's variance.</summary>
    AsymmetricAboutSampleMean,
}

/// <summary>
/// The normal log-likelihood of a GARCH model, less its constant, with exact derivatives. A point is (mean, ω, β, α)
/// or, where gains and losses weigh differently, (mean, ω, β, α of a loss, α of a gain), so that every constraint is a
/// bound on one coordinate. The recursion starts as in Fiorentini, Calzolari and Panattoni: the variance and squared
/// shock before the first are the mean square.
/// </summary>
/// <param name="losses">Of mean 0 and variance 1.</param>
internal sealed class GarchLikelihood(double[] losses, GarchForm form)
{
    public const int Mean = 0, Omega = 1, Beta = 2, LossWeight = 3, GainWeight = 4;
    private const int Width = 5;

    private readonly bool asymmetric = form != GarchForm.Symmetric;
    private readonly double[] variances = new double[losses.Length];

    /// <summary>Whether the mean stays at the sample's, and the first variance at the sample's too.</summary>
    public bool HoldsMean { get; } = form == GarchForm.AsymmetricAboutSampleMean;

    public int Dimension => asymmetric ? Width : Width - 1;

    /// <summary>Each day's variance at the point last given to <see cref="Value"/>.</summary>
    public ReadOnlySpan<double> Variances => variances;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Value(Vector point)
    {
        var (mean, omega, beta, lossWeight, gainWeight) = Unpack(point);
        var variance = HoldsMean ? 1 : omega + ((((lossWeight + gainWeight) / 2) + beta) * (1 + (mean * mean)));
        double squares = 0, logs = 0, product = 1;
        ReadOnlySpan<double> days = losses;
        Span<double> path = variances.AsSpan(0, days.Length);
        ReadOnlySpan<double> weights = [gainWeight, lossWeight];
        for (var t = 0; t < days.Length; t++)
        {
            var shock = days[t] - mean;
            path[t] = variance;
            squares += shock * shock / variance;

            // One logarithm serves many factors.
            product *= variance;
            if (product is > 1e100 or < 1e-100)
            {
                (logs, product) = (logs + Math.Log(product), 1);
            }

            variance = omega + (weights[Side(shock)] * shock * shock) + (beta * variance);
        }

        return -(logs + Math.Log(product) + squares) / 2;
    }

    /// <summary>
    /// The gradient and minus the Hessian. Any <paramref name="scores"/> take each day's five derivatives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector Gradient, Matrix<double> Curvature) Derivatives(Vector point, Span<double> scores = default)
    {
        var (mean, omega, beta, lossWeight, gainWeight) = Unpack(point);
        var (start, persistence) = (1 + (mean * mean), ((lossWeight + gainWeight) / 2) + beta);

        // The variance h and its derivatives by the mean (m), β (b) and the four lanes (v): ω, β, a loss's weight and a
        // gain's.
        double h = omega + (persistence * start), hm = 2 * mean * persistence, hmm = 2 * persistence;
        Four hv = Vector256.Create(1, start, start / 2, start / 2),
            hmv = Vector256.Create(0, 2 * mean, mean, mean),
            hbv = default;
        if (HoldsMean)
        {
            (h, hv) = (1, default);
        }

        Four omegaLane = Vector256.Create(1.0, 0, 0, 0), betaLane = Vector256.Create(0.0, 1, 0, 0);
        ReadOnlySpan<Four> weightLanes = [Vector256.Create(0.0, 0, 0, 1), Vector256.Create(0.0, 0, 1, 0)];
        ReadOnlySpan<double> weights = [gainWeight, lossWeight];
        double m = 0, mm = 0;
        Four v = default, mv = default, ov = default, bv = default, lv = default, gv = default, throughBeta = default;
        for (var t = 0; t < losses.Length; t++)
        {
            // The day's term is -(ln h + shock²/h)/2: `slope` and `bend` are its first and minus its second derivative
            // by h.
            double shock = losses[t] - mean, square = shock * shock, inverse = 1 / h, ratio = square * inverse;
            double slope = (ratio - 1) * inverse / 2,
                bend = (ratio - 0.5) * inverse * inverse,
                cross = shock * inverse * inverse;
            double byMean = (slope * hm) + (shock * inverse), mixed = (bend * hm) + cross;
            Four byLanes = slope * hv, bent = bend * hv;
            if (!scores.IsEmpty)
            {
                scores[t * Width] = byMean;
                byLanes.CopyTo(scores[((t * Width) + 1)..]);
            }

            (m, v) = (m + byMean, v + byLanes);
            mm += ((mixed + cross) * hm) + inverse - (slope * hmm);
            mv += (mixed * hv) - (slope * hmv);
            (ov, bv, lv, gv) = (ov + (hv[0] * bent), bv + (hv[1] * bent), lv + (hv[2] * bent), gv + (hv[3] * bent));
            throughBeta += slope * hbv;

            var side = Side(shock);
            var (weight, weightLane) = (weights[side], weightLanes[side]);
            (hmm, hmv, hbv) = ((2 * weight) + (beta * hmm), (hm * betaLane) - (2 * shock * weightLane)
                + (beta * hmv), hv + (beta * hbv));
            (hm, hv) =
                ((beta * hm) - (2 * weight * shock), omegaLane + (h * betaLane) + (square * weightLane) + (beta * hv));
            h = omega + (weight * square) + (beta * h);
        }

        // `throughBeta` is the part of h's second derivative that lies in β's row, and again in its column.
        var curvature = new double[Width * Width];
        curvature[0] = mm;
        mv.CopyTo(curvature, 1);
        ReadOnlySpan<Four> rows = [ov, bv - throughBeta, lv, gv];
        for (var lane = 0; lane < rows.Length; lane++)
        {
            curvature[(lane + 1) * Width] = mv[lane];
            (rows[lane] - (throughBeta[lane] * betaLane)).CopyTo(curvature, ((lane + 1) * Width) + 1);
        }

        double[] gradient = asymmetric ? [m, v[0], v[1], v[2], v[3]] : [m, v[0], v[1], v[2] + v[3]];
        return (Vector.Build.Dense(gradient), Narrow(Matrix<double>.Build.Dense(Width, Width, curvature)));
    }

    /// <summary>
    /// The sandwich covariance of the estimates at an interior maximum; null where the curvature is not positive.
    /// </summary>
    public Matrix<double>? Covariance(Vector point)
    {
        var scores = new double[losses.Length * Width];
        var curvature = Derivatives(point, scores).Curvature;
        if (!curvature.Evd(Symmetricity.Symmetric).D.Diagonal().ForAll(eigenvalue => eigenvalue > 0))
        {
            return null;
        }

        var spread = Matrix<double>.Build.Dense(Width, Width, (row, column) =>
        {
            var sum = 0.0;
            for (var day = 0; day < scores.Length; day += Width)
            {
                sum += scores[day + row] * scores[day + column];
            }

            return sum;
        });
        var inverse = curvature.Inverse();
        return inverse * Narrow(spread) * inverse;
    }

    // 1 for a loss and 0 for a gain. Which it is is a coin toss, so the sign bit picks from a table and nothing
    // branches.
    private static int Side(double shock) => (int)(~BitConverter.DoubleToUInt64Bits(shock) >> 63);

    // In the symmetric model one α drives both weights, so their rows add up, and so do their columns.
    private Matrix<double> Narrow(Matrix<double> wide)
    {
        if (asymmetric)
        {
            return wide;
        }

        wide.SetRow(LossWeight, wide.Row(LossWeight) + wide.Row(GainWeight));
        wide.SetColumn(LossWeight, wide.Column(LossWeight) + wide.Column(GainWeight));
        return wide.SubMatrix(0, Dimension, 0, Dimension);
    }

    private (double Mean, double Omega, double Beta, double LossWeight, double GainWeight) Unpack(Vector point) =>
        (point[Mean], point[Omega], point[Beta], point[LossWeight], point[Dimension - 1]);
}
