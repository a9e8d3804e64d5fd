namespace EvtCluster.Extremes.Margins.Diagnostics;

/// <summary>
/// An Anderson-Darling test of a fitted law. A small p-value says that the law does not describe the values.
/// </summary>
/// <param name="Statistic">A².</param>
/// <param name="PValue">
/// From refits to samples of the fitted law, so that it allows for the parameters being estimated.
/// </param>
public sealed record GoodnessOfFit(double Statistic, double PValue);

/// <summary>One threshold tested by the automatic rule.</summary>
/// <param name="Threshold">The threshold.</param>
/// <param name="Exceedances">The values above it.</param>
/// <param name="Shape">The shape fitted to them.</param>
/// <param name="PValue">Of the Anderson-Darling test.</param>
/// <param name="ForwardStop">The mean of -ln(1 - p) up to this test.</param>
/// <param name="Rejected">Whether this or a later ForwardStop value is at most 0.05.</param>
public sealed record ThresholdCandidate(
    double Threshold, int Exceedances, double Shape, double PValue, double ForwardStop, bool Rejected);
