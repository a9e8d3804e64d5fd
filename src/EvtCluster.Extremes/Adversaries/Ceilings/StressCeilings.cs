using EvtCluster.Extremes.Margins;
using MathNet.Numerics;

namespace EvtCluster.Extremes.Adversaries.Ceilings;

/// <summary>
/// The proven bounds on what an adversary can reach from one model at one level. docs/adversaries.md has the proofs.
/// </summary>
internal sealed class StressCeilings
{
    // The weights θ that the blended bound is tried at. It holds for each; 0 and 1 are the closed forms.
    private static readonly double[] Blends = [0.2, 0.4, 0.6, 0.8];

    private readonly Level level;
    private readonly double nominal, completeDependence, bestMarginSlope;
    private readonly Lazy<BlendedGain[]> gains;

    /// <param name="margins">Their shapes are below 1.</param>
    /// <param name="nominal">The model's ES.</param>
    public StressCeilings(IReadOnlyList<Gev> margins, Level level, double nominal)
    {
        (this.level, this.nominal, completeDependence) = (level, nominal, CompleteDependence(margins, level));
        var heaviest = margins.Max(margin => margin.Shape);
        bestMarginSlope = SpecialFunctions.GammaLowerRegularized(1 - heaviest, Gev.Rate(level)) / level.Tail;
        var canBlend = margins.Count > 1 && margins.All(margin => margin.Shape >= BlendedMargin.LeastShape);
        gains = new Lazy<BlendedGain[]>(() =>
            canBlend ? [.. Blends.Select(blend => new BlendedGain(margins, level, blend, bestMarginSlope))] : []);
    }

    /// <summary>The sum of the positions' own ES.</summary>
    public static double CompleteDependence(IReadOnlyList<Gev> margins, Level level) =>
        margins.Sum(margin => margin.ExpectedShortfall(level));

    /// <summary>Lines that hold at every budget, among them the one that is lowest at this budget.</summary>
    public CeilingLine[] Lines(Adversary adversary, double delta) => adversary switch
    {
        // With fixed margins at most half of the budget moves losses upward, and max-stable atoms can make those moves.
        Adversary.FixedMargins =>
        [
            new(completeDependence, 0),
            .. Lines(Adversary.MaxStable, delta / 2).Skip(1).Select(line => line with { Slope = line.Slope / 2 }),
        ],
        Adversary.MaxStable => [new(completeDependence, bestMarginSlope), Unconstrained, .. Blended(delta)],
        Adversary.Unconstrained => [Unconstrained],
        _ => throw new ArgumentOutOfRangeException(nameof(adversary)),
    };

    private CeilingLine Unconstrained => new(nominal, 1 / level.Tail);

    private IEnumerable<CeilingLine> Blended(double delta) => delta == 0
        ? []
        : gains.Value.Select(gain => Raised(gain.Tangent(delta), gain.Blend)).OrderBy(line => line.At(delta)).Take(1);

    private CeilingLine Raised(CeilingLine gain, double blend) =>
        gain with { Intercept = gain.Intercept + nominal + ((1 - blend) * (completeDependence - nominal)) };
}
