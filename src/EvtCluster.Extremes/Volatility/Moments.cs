using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Volatility;

/// <summary>A sample's mean, and its root mean square about that mean.</summary>
internal readonly record struct Moments(double Mean, double Deviation)
{
    public static Moments Of(ReadOnlySpan<double> values)
    {
        var (mean, squares) = (Sums.Of(values) / values.Length, 0.0);
        foreach (var value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        return new Moments(mean, Math.Sqrt(squares / values.Length));
    }

    /// <summary>Each value less the sample's mean.</summary>
    public static double[] Centred(ReadOnlySpan<double> values)
    {
        var (mean, centred) = (Sums.Of(values) / values.Length, new double[values.Length]);
        for (var i = 0; i < centred.Length; i++)
        {
            centred[i] = values[i] - mean;
        }

        return centred;
    }

    /// <summary>The correlation of centred values with themselves so many rows later; 0 if they are constant.</summary>
    public static double Autocorrelation(ReadOnlySpan<double> centred, int lag)
    {
        var squares = Sums.OfSquares(centred);
        return lag < centred.Length && squares > 0 ? Sums.OfProducts(centred[lag..], centred[..^lag]) / squares : 0;
    }
}
