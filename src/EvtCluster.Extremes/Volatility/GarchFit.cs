using System.Text.Json.Serialization;

namespace EvtCluster.Extremes.Volatility;

/// <summary>
/// A volatility model fitted to losses, and where it leaves tomorrow. The residuals are not part of its JSON.
/// </summary>
public sealed record GarchFit
{
    /// <summary>The fitted model.</summary>
    public required Garch Parameters { get; init; }

    /// <summary>Whether losses and gains were given separate weights (GJR).</summary>
    public required bool Asymmetric { get; init; }

    /// <summary>
    /// Bollerslev and Wooldridge's, which hold for shocks that are not normal; null when a parameter lies on its bound.
    /// </summary>
    public GarchStandardErrors? StandardErrors { get; init; }

    /// <summary>The normal log-likelihood, in the data's unit.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>The mean of the loss after the last one, in loss units.</summary>
    public double NextMean => Parameters.Mean;

    /// <summary>The volatility of the loss after the last one, in loss units.</summary>
    public required double NextVolatility { get; init; }

    /// <summary>
    /// The two volatilities whose mean is <see cref="NextVolatility"/>; null where it is GARCH's alone.
    /// </summary>
    public VolatilityBlend? Blend { get; init; }

    /// <summary>Each loss less the mean, over that day's volatility; oldest first.</summary>
    [JsonIgnore]
    public ReadOnlyMemory<double> Residuals { get; init; }

    /// <summary>Empty when the fit is sound.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    internal VolatilityState Next => new(Blend?.Garch ?? NextVolatility, Blend?.Smoothed);
}

/// <summary>The parts of a blended volatility for the loss after the last one, in loss units.</summary>
/// <param name="Garch">The GARCH model's.</param>
/// <param name="Smoothed">The exponentially weighted one, with a decay of 0.94.</param>
public sealed record VolatilityBlend(double Garch, double Smoothed);

/// <summary>The standard errors of a <see cref="Garch"/> model's parameters, each in its parameter's unit.</summary>
/// <param name="Gamma">Null in the symmetric model.</param>
public sealed record GarchStandardErrors(double Mean, double Omega, double Alpha, double Beta, double? Gamma);
