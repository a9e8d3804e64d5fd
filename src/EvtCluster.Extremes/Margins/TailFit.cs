using System.Text.Json.Serialization;
using EvtCluster.Extremes.Margins.Diagnostics;

namespace EvtCluster.Extremes.Margins;

/// <summary>
/// A fitted tail and the evidence for it. Amounts are in loss units, or in standard deviations where a volatility is
/// divided out. JSON has every model's fields side by side; code reads <see cref="Peaks"/> or <see cref="Maxima"/>.
/// </summary>
public sealed record TailFit
{
    /// <summary>The model.</summary>
    public TailModel Model { get; init; }

    /// <summary>The method that gave the fit, which is not the one asked for after a fallback.</summary>
    [JsonIgnore]
    public FitMethod Method { get; init; }

    // Historical simulation has no method, scale or shape. Those members cannot be null, so JSON goes through these.
    [JsonInclude, JsonPropertyName("method")]
    internal FitMethod? MethodIfFitted
    {
        get => double.IsNaN(Shape) ? null : Method;
        init => Method = value ?? default;
    }

    [JsonInclude, JsonPropertyName("scale")]
    internal double? ScaleIfFitted { get => Finite.OrNull(Scale); init => Scale = value ?? double.NaN; }

    [JsonInclude, JsonPropertyName("shape")]
    internal double? ShapeIfFitted { get => Finite.OrNull(Shape); init => Shape = value ?? double.NaN; }

    /// <summary>The fit above a threshold; null for a model that has none.</summary>
    [JsonIgnore]
    public PeaksFit? Peaks
    {
        get => this is not { Threshold: { } threshold, Exceedances: { } count }
            ? null
            : new PeaksFit(new Gpd(threshold, Scale, Shape), count)
            {
                Clusters = Clusters,
                ExtremalIndex = ExtremalIndex,
                ThresholdCandidates = ThresholdCandidates,
                UnshrunkShape = UnshrunkShape,
            };
        internal init
        {
            var (law, count) = value!;
            (Threshold, Scale, Shape, Exceedances) = (law.Location, law.Scale, law.Shape, count);
            (Clusters, ExtremalIndex) = (value.Clusters, value.ExtremalIndex);
            (ThresholdCandidates, UnshrunkShape) = (value.ThresholdCandidates, value.UnshrunkShape);
        }
    }

    /// <summary>The fit to block maxima; null for a model that has none.</summary>
    [JsonIgnore]
    public MaximaFit? Maxima
    {
        get => this is { Location: { } location, Blocks: { } count, RowsPerBlock: { } rows }
            ? new MaximaFit(new Gev(location, Scale, Shape), count, ShortBlocks ?? 0, EmptyBlocks ?? 0, rows)
            : null;
        internal init
        {
            var law = value!.Distribution;
            (Blocks, ShortBlocks, EmptyBlocks) = (value.Blocks, value.ShortBlocks, value.EmptyBlocks);
            RowsPerBlock = value.RowsPerBlock;
            (Location, Scale, Shape) = (law.Location, law.Scale, law.Shape);
        }
    }

    /// <summary>How many of the latest losses the model was given.</summary>
    public int? Window { get; init; }

    /// <summary>The threshold; null for block maxima.</summary>
    public double? Threshold { get; init; }

    /// <summary>The number of values strictly above the threshold.</summary>
    public int? Exceedances { get; init; }

    /// <summary>The number of cluster peaks fitted, when declustering.</summary>
    public int? Clusters { get; init; }

    /// <summary>The number of block maxima fitted.</summary>
    public int? Blocks { get; init; }

    /// <summary>Blocks dropped for having too few rows.</summary>
    public int? ShortBlocks { get; init; }

    /// <summary>Calendar blocks without a row.</summary>
    public int? EmptyBlocks { get; init; }

    /// <summary>The mean number of rows in a block.</summary>
    public double? RowsPerBlock { get; init; }

    /// <summary>The GEV location μ.</summary>
    public double? Location { get; init; }

    /// <summary>The scale σ; NaN, and null in JSON, where no law is fitted.</summary>
    [JsonIgnore]
    public double Scale { get; init; }

    /// <summary>The shape ξ; NaN, and null in JSON, where no law is fitted.</summary>
    [JsonIgnore]
    public double Shape { get; init; }

    /// <summary>The data's own shape, where <see cref="Shape"/> was drawn towards a usual one.</summary>
    public double? UnshrunkShape { get; init; }

    /// <summary>What the shape's sign means.</summary>
    public string ShapeConvention { get; } =
        "A positive shape is a heavy tail (SciPy's genextreme has the opposite sign).";

    /// <summary>Null when a fit by moments leaves a value outside the law's support.</summary>
    public double? LogLikelihood { get; init; }

    /// <summary>From the observed information, or from the bootstrap for a fit by moments.</summary>
    public StandardErrors? StandardErrors { get; init; }

    /// <summary>The method of the parameters' intervals.</summary>
    public IntervalMethod IntervalMethod { get; init; } = IntervalMethod.None;

    /// <summary>The location's interval.</summary>
    [JsonIgnore]
    public Interval? LocationBounds { get; init; }

    /// <summary><see cref="LocationBounds"/> as the [low, high] of JSON.</summary>
    [Obsolete("Use LocationBounds. This form is kept for JSON.")]
    public double?[]? LocationInterval
    {
        get => LocationBounds?.ToPair();
        init => LocationBounds = Interval.FromPair(value);
    }

    /// <summary>The scale's interval.</summary>
    [JsonIgnore]
    public Interval? ScaleBounds { get; init; }

    /// <summary><see cref="ScaleBounds"/> as the [low, high] of JSON.</summary>
    [Obsolete("Use ScaleBounds. This form is kept for JSON.")]
    public double?[]? ScaleInterval
    {
        get => ScaleBounds?.ToPair();
        init => ScaleBounds = Interval.FromPair(value);
    }

    /// <summary>The shape's interval.</summary>
    [JsonIgnore]
    public Interval? ShapeBounds { get; init; }

    /// <summary><see cref="ShapeBounds"/> as the [low, high] of JSON.</summary>
    [Obsolete("Use ShapeBounds. This form is kept for JSON.")]
    public double?[]? ShapeInterval
    {
        get => ShapeBounds?.ToPair();
        init => ShapeBounds = Interval.FromPair(value);
    }

    /// <summary>
    /// In (0, 1], by the intervals estimator: the reciprocal of the mean size of a cluster of exceedances.
    /// </summary>
    public double? ExtremalIndex { get; init; }

    /// <summary>The test of the fitted law against the values fitted; null for fewer than 10 of them.</summary>
    public GoodnessOfFit? GoodnessOfFit { get; init; }

    /// <summary>The thresholds that the automatic rule tested, lowest first.</summary>
    public IReadOnlyList<ThresholdCandidate>? ThresholdCandidates { get; init; }
}
