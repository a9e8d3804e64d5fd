using EvtCluster.Extremes.Dependence;
using static System.FormattableString;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// The worst ES of the stress loss over the models within a transport budget of a nominal one (Kuiper et al. 2024,
/// Algorithm 1). A result depends on the model, the request and the engine alone.
/// </summary>
public static class StressTest
{
    private const double LeastShape = -10;
    private const double TrainingShareOfWork = 0.7;

    /// <summary>Whether the cell needs <see cref="Run"/>, because <see cref="ClosedForms"/> cannot give it.</summary>
    public static bool NeedsTraining(JointModel model, StressRequest request) =>
        request.Delta > 0 && HasFiniteShortfall(model) && request.Adversary switch
        {
            Adversary.Unconstrained => false,
            Adversary.FixedMargins => model.Dimension > 1,
            _ => true,
        };

    /// <summary>Any one cell, with its worst model. The engine is used only where no closed form exists.</summary>
    /// <param name="progress">Told the fraction done, from 0 to 1.</param>
    /// <exception cref="InputException">The request is out of range.</exception>
    public static StressOutcome Run(
        JointModel model,
        StressRequest request,
        IAdversaryEngine engine,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        Check(model, request);
        StressOutcome outcome;
        if (NeedsTraining(model, request))
        {
            var nominal = NominalStress.Of(model, request, cancellation);
            var complete = WorstAtoms.CompletelyDependent(model, request, nominal.Atoms);
            var trained = complete is null
                ? engine.Train(model, request, new TrainingProgress(progress), cancellation)
                : null;
            var lawful = complete ?? WorstAtoms.Of(model, request, nominal.Atoms, trained!.Atoms);
            outcome = nominal.Judge(request, lawful, trained?.Diagnostics, cancellation);
        }
        else
        {
            var cell = ClosedForms(model, [request], cancellation)[0];
            outcome = new StressOutcome { Cell = cell, WorstModel = cell.Cost == 0 ? model : null };
        }

        progress?.Report(1);
        return outcome;
    }

    /// <summary>
    /// Cells that need no training, in the order given. The nominal ES is simulated once for each level and seed.
    /// </summary>
    /// <exception cref="InputException">A request is out of range.</exception>
    /// <exception cref="ArgumentException">A request needs training.</exception>
    public static StressCell[] ClosedForms(
        JointModel model, IReadOnlyList<StressRequest> requests, CancellationToken cancellation = default)
    {
        foreach (var request in requests)
        {
            Check(model, request);
            if (NeedsTraining(model, request))
            {
                throw new ArgumentException($"{request} has no closed form. Use {nameof(Run)}.", nameof(requests));
            }
        }

        if (!HasFiniteShortfall(model))
        {
            return [.. requests.Select(request => InfiniteCell(model, request))];
        }

        var nominals = requests.DistinctBy(request => (request.Level, request.Seed)).ToDictionary(
            request => (request.Level, request.Seed), request => NominalStress.Of(model, request, cancellation));
        return [.. requests.Select(request => nominals[(request.Level, request.Seed)].ClosedForm(request))];
    }

    internal static bool HasFiniteShortfall(JointModel model) => model.Margins.All(margin => margin.Shape < 1);

    private static void Check(JointModel model, StressRequest request)
    {
        request.Check();
        foreach (var (name, margin) in model.Names.Zip(model.Margins).Where(pair => pair.Second.Shape < LeastShape))
        {
            throw new InputException(Invariant(
                $"The margin of '{name}' has shape {margin.Shape}, and a stress test needs at least {LeastShape}. ")
                + "Check the model file.");
        }
    }

    private static StressCell InfiniteCell(JointModel model, StressRequest request)
    {
        var (name, margin) = model.Names.Zip(model.Margins).MaxBy(pair => pair.Second.Shape);
        var message = Invariant(
            $"The margin of '{name}' has shape {margin.Shape:G3}. From 1 upward a loss has no finite mean, ")
            + "so the stress ES is infinite at every budget.";
        return new StressCell
        {
            Level = request.Level,
            Adversary = request.Adversary,
            Delta = request.Delta,
            Seed = request.Seed,
            Warnings = [new Warning("infinite-shortfall", message)],
        };
    }

    private sealed class TrainingProgress(IProgress<double>? whole) : IProgress<double>
    {
        public void Report(double value) => whole?.Report(TrainingShareOfWork * value);
    }
}
