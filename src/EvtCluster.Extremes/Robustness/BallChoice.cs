using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Margins.Intervals;
using static System.FormattableString;

namespace EvtCluster.Extremes.Robustness;

/// <summary>Turns the options' ball into numbers, taking from the data whatever is left to it.</summary>
internal static class BallChoice
{
    public static BallUsed? Resolve(
        RiskModel model, Level target, IUncertainty uncertainty, List<Warning> warnings, CancellationToken cancellation)
    {
        var options = model.Options;
        if (options.BallInEffect != BallKind.Renyi)
        {
            return options.BallInEffect is { } kind ? new BallUsed { Kind = kind, Delta = options.Delta!.Value } : null;
        }

        var (order, validation) = (options.Order ?? RenyiBall.DefaultOrder, (OrderValidation?)null);
        if (options.OrderRule == OrderRule.Auto)
        {
            order = OrderFromError(model.Tail, uncertainty, warnings);
            order = options.Delta is null
                ? Math.Min(order, NearestNeighbours.GreatestOrder(model.Fit.Values.Length))
                : order;
        }
        else if (options.OrderRule == OrderRule.Cv)
        {
            (order, validation) = OrderCrossValidation.Choose(model.Fitted, model.Tail, target, options, cancellation);
            if (validation.Covering < validation.Batches)
            {
                warnings.Add(new Warning("order-not-validated", Invariant(
                    $"No order covers the sample's own quantile in all {validation.Batches} batches. ")
                    + Invariant(
                        $"Order {order} covers it in {validation.Covering}, so the robust figures may be too low. ")
                    + "Give a larger `delta`."));
            }
        }

        var estimate = options.Delta is null
            ? NearestNeighbours.Estimate(model.Tail, order, options.Seed, cancellation)
            : null;
        var delta = options.Delta
            ?? (options.DeltaRule == DeltaRule.Auto ? Math.Max(0, estimate!.Value) : estimate!.Upper);
        if (estimate is not null && options.DeltaRule == DeltaRule.Auto && estimate.Value < 2 * estimate.StandardError)
        {
            warnings.Add(new Warning("delta-within-noise", Invariant(
                $"The estimate of δ, {estimate.Value:G3} with standard error ")
                + Invariant($"{estimate.StandardError:G3}, cannot be told from 0")
                + (delta == 0 ? ", and the robust figures equal the nominal ones" : "")
                + Invariant($". The data allows a δ of up to {estimate.Upper:G3}, which `delta=auto-upper` uses.")));
        }

        return new BallUsed
        {
            Kind = BallKind.Renyi,
            Order = order,
            Delta = delta,
            TailIndex = model.Fit.Shape is { } shape
                ? Finite.OrNull(new RenyiBall(order, delta).TailIndex(shape))
                : null,
            Estimate = estimate,
            Validation = validation,
        };
    }

    // Eq. 23: ξ·order/(order - 1) = ξ + ε, with ε one standard error as in the paper's rainfall example.
    public static double OrderFromError(FittedTail tail, IUncertainty uncertainty, List<Warning> warnings)
    {
        var (shape, standardError) = (tail.Distribution.Shape, uncertainty.StandardErrors?.Shape);
        if (shape > 0 && standardError > 0)
        {
            return Math.Min(1 + (shape / standardError.Value), RenyiBall.GreatestOrder);
        }

        warnings.Add(new Warning("order-one", Invariant(
            $"`order=auto` needs a positive shape with a standard error, and it is {shape:G3}. ")
            + "Order 1, the widest ball, is used."));
        return 1;
    }
}
