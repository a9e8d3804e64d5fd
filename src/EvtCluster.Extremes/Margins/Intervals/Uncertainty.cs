using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Margins.Fitting;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Intervals;

/// <summary>
/// The intervals of one fit, each by the method asked for where that applies and else by the bootstrap.
/// </summary>
internal sealed class Uncertainty : IUncertainty
{
    private const int FewestValues = 10;

    private readonly FittedTail tail;
    private readonly List<Warning> warnings;
    private readonly CancellationToken cancellation;
    private readonly Lazy<Bootstrap> bootstrap;
    private readonly double criticalValue;
    private readonly IntervalMethod method;
    private (double Low, double High)? shapeEnds;

    public Uncertainty(
        FittedTail tail,
        IReadOnlyList<Level> levels,
        RiskOptions options,
        List<Warning> warnings,
        CancellationToken cancellation)
    {
        (this.tail, this.warnings, this.cancellation) = (tail, warnings, cancellation);
        bootstrap = new(() => new Bootstrap(tail, levels, options, cancellation));
        criticalValue = Normal.InvCDF(0, 1, (1 + options.Confidence) / 2);
        method = options.Interval ?? (tail.Peak is null ? IntervalMethod.Bootstrap : IntervalMethod.Profile);
        if (method != IntervalMethod.None && tail.Values.Length < FewestValues)
        {
            method = IntervalMethod.None;
            warnings.Add(new Warning(
                "no-interval", $"No interval is given: {tail.Values.Length} values cannot show how uncertain "
                    + $"their own fit is, and {FewestValues} are needed."));
        }
        else if (method is IntervalMethod.Profile or IntervalMethod.Delta && tail.Peak is null)
        {
            method = IntervalMethod.Bootstrap;
            warnings.Add(new Warning(
                "interval-by-bootstrap", "The likelihood has no maximum, so the intervals are by the bootstrap."));
        }
    }

    public StandardErrors? StandardErrors =>
        tail.Peak?.StandardErrors(HasLocation) ?? bootstrap.Value.StandardErrors(HasLocation);

    private bool HasLocation => tail.Distribution is Gev;

    private (double Low, double High) ShapeEnds =>
        shapeEnds ??= ParameterEnds(_ => Quantity.Shape, law => law.Shape, "the shape");

    public TailFit Complete(TailFit fit)
    {
        if (method == IntervalMethod.None)
        {
            return fit;
        }

        return fit with
        {
            IntervalMethod = method,
            StandardErrors = StandardErrors,
            LocationBounds = HasLocation
                ? Shown(ParameterEnds(Quantity.Location, law => law.Location, "the location"), "the location")
                : null,
            ScaleBounds = Shown(ParameterEnds(Quantity.Scale, law => law.Scale, "the scale"), "the scale"),
            ShapeBounds = Shown(ShapeEnds, "the shape"),
        };
    }

    public IntervalMethod MethodAt(Level level) =>
        method is IntervalMethod.Profile or IntervalMethod.Delta
            && tail.QuantityOf(Measure.ValueAtRisk, level, criticalValue) is null
            ? IntervalMethod.Bootstrap
            : method;

    public Interval? IntervalOf(Measure measure, Level level)
    {
        var (estimate, used) = (FittedTail.Figure(tail.Law, measure, level), MethodAt(level));
        if (used == IntervalMethod.None || !double.IsFinite(estimate))
        {
            return null;
        }

        var name = $"the {(measure == Measure.ValueAtRisk ? "VaR" : "ES")} at {level}";
        (double, double) ByBootstrap() =>
            Bootstrap.Interval(bootstrap.Value.Of(measure, level), estimate, criticalValue);

        // If the data allows a shape of 1, it allows an infinite ES.
        var unbounded = measure == Measure.ExpectedShortfall && used != IntervalMethod.Delta && ShapeEnds.High >= 1;
        var (low, high) = used == IntervalMethod.Bootstrap
            ? ByBootstrap()
            : ByLikelihood(tail.QuantityOf(measure, level, criticalValue)!, ByBootstrap, name, unbounded);
        return Shown((low, unbounded ? double.PositiveInfinity : high), name);
    }

    private (double Low, double High) ParameterEnds(
        Func<LikelihoodPeak, Quantity> quantity, Func<ITailDistribution, double> parameter, string name)
    {
        (double, double) ByBootstrap() =>
            Bootstrap.Interval(bootstrap.Value.Of(parameter), parameter(tail.Distribution), criticalValue);
        return method == IntervalMethod.Bootstrap
            ? ByBootstrap()
            : ByLikelihood(quantity(tail.Peak!), ByBootstrap, name, unbounded: false);
    }

    private (double Low, double High) ByLikelihood(
        Quantity quantity, Func<(double Low, double High)> byBootstrap, string name, bool unbounded)
    {
        if (method == IntervalMethod.Delta)
        {
            return quantity.DeltaInterval(tail.Peak!, criticalValue);
        }

        var profile = new ProfileLikelihood(tail.Peak!, quantity);
        var low = profile.End(-1, criticalValue, cancellation);
        var high = unbounded
            ? (Value: double.PositiveInfinity, Reached: true)
            : profile.End(1, criticalValue, cancellation);
        if (low.Reached && high.Reached)
        {
            return (low.Value, high.Value);
        }

        var ends = (low.Reached, high.Reached) switch
        {
            (true, _) => "upper end is",
            (_, true) => "lower end is",
            _ => "ends are",
        };
        warnings.Add(new Warning(
            "profile-incomplete", $"The profile likelihood of {name} reaches the edge of the parameters' range before "
                + $"it has fallen far enough, so the interval's {ends} rough: "
                + "that edge or the bootstrap's, whichever is further."));
        var (least, most) = byBootstrap();
        var lowest = !low.Reached && least < low.Value ? least : low.Value;
        var highest = !high.Reached && most > high.Value ? most : high.Value;
        return (lowest, highest);
    }

    private Interval Shown((double Low, double High) ends, string name)
    {
        var shown = Interval.Between(ends.Low, ends.High);
        if (shown.Low is null || shown.High is null)
        {
            var side = shown.High is null ? "above" : "below";
            warnings.Add(new Warning("unbounded-interval", Invariant(
                $"The data does not bound {name} from {side}: it allows a shape of up to {ShapeEnds.High:G3}.")));
        }

        return shown;
    }
}
