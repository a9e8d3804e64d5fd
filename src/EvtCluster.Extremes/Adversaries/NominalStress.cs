using System.Runtime.CompilerServices;
using EvtCluster.Extremes.Adversaries.Ceilings;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;
using static System.FormattableString;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// What all cells of one model, level and seed share: the nominal ES, the draws that judge them, and the ceilings.
/// It is immutable.
/// </summary>
internal sealed class NominalStress
{
    private const double FewTailDraws = 200;
    private const int KeptForAModel = 4;

    // The latest ones of each model that is still in use, so that a sweep's cells do not each repeat this work.
    private static readonly ConditionalWeakTable<JointModel, NominalStress[]> Kept = [];

    private readonly JointModel model;
    private readonly Level level;
    private readonly int seed;
    private readonly ImportanceProposal proposal;
    private readonly ShortfallEstimate nominal;
    private readonly StressCeilings ceilings;

    private NominalStress(JointModel model, AtomTable atoms, Level level, int seed, CancellationToken cancellation)
    {
        (this.model, Atoms, this.level, this.seed) = (model, atoms, level, seed);
        proposal = new ImportanceProposal(model.Margins, atoms, level);
        var estimate = ShortfallEstimator.Estimate(model.Margins, atoms, level, proposal, seed, cancellation);
        var most = StressCeilings.CompleteDependence(model.Margins, level);
        nominal = estimate.MovedTo(Math.Min(estimate.Value, most), model.Margins);
        ceilings = new StressCeilings(model.Margins, level, nominal.Value);
    }

    public AtomTable Atoms { get; }

    /// <summary>Estimates the nominal ES of a model whose shapes are all below 1.</summary>
    public static NominalStress Of(JointModel model, StressRequest request, CancellationToken cancellation)
    {
        var level = Level.Of(request.Level);
        var kept = Kept.TryGetValue(model, out var found) ? found : [];
        if (Array.Find(kept, stress => stress.level == level && stress.seed == request.Seed) is { } known)
        {
            return known;
        }

        var atoms = kept.FirstOrDefault()?.Atoms ?? AtomTable.Of(model);
        var made = new NominalStress(model, atoms, level, request.Seed, cancellation);
        Kept.AddOrUpdate(model, [made, .. kept.Take(KeptForAModel - 1)]);
        return made;
    }

    /// <summary>The cell of a request that needs no training.</summary>
    public StressCell ClosedForm(StressRequest request) => request is { Adversary: Adversary.Unconstrained, Delta: > 0 }
        ? Cell(request, nominal.MovedTo(Ceiling(request), model.Margins), request.Delta)
        : Cell(request, nominal, cost: 0);

    /// <summary>Measures lawful atoms on fresh draws.</summary>
    public StressOutcome Judge(
        StressRequest request, WorstAtoms lawful, TrainingDiagnostics? diagnostics, CancellationToken cancellation)
    {
        var (margins, atoms) = (model.Margins, lawful.Atoms);
        var own = new ImportanceProposal(margins, atoms, level);
        var worst = ShortfallEstimator.Estimate(margins, atoms, level, proposal.ServingToo(own), seed, cancellation);
        if (diagnostics is not null)
        {
            var draws = new ShockDraws(own, seed, DrawStream.CostCheck);
            var (cost, error) = TransportCost.Simulate(margins, lawful.Nominal, atoms, draws, cancellation);
            diagnostics = diagnostics with { SimulatedCost = cost, SimulatedCostError = error };
        }

        var outcome = new StressOutcome
        {
            Cell = Cell(request, nominal, cost: 0),
            WorstModel = model,
            Diagnostics = diagnostics,
        };
        if (worst.Value < nominal.Value)
        {
            return outcome;
        }

        // Only simulation error can pass a proven ceiling.
        var worstModel = lawful.ToModel();
        worst = worst.MovedTo(Math.Min(worst.Value, Ceiling(request)), worstModel.Margins);
        return outcome with { Cell = Cell(request, worst, lawful.Cost), WorstModel = worstModel };
    }

    private double Ceiling(StressRequest request) =>
        Math.Max(nominal.Value, ceilings.Lines(request.Adversary, request.Delta).Min(line => line.At(request.Delta)));

    private StressCell Cell(StressRequest request, ShortfallEstimate worst, double cost) => new()
    {
        Level = request.Level,
        Adversary = request.Adversary,
        Delta = request.Delta,
        Seed = seed,
        Nominal = nominal.Value,
        NominalStandardError = nominal.StandardError,
        NominalContributions = [.. nominal.Contributions],
        Value = worst.Value,
        StandardError = worst.StandardError,
        Contributions = [.. worst.Contributions],
        Ceiling = Ceiling(request),
        CeilingLines = ceilings.Lines(request.Adversary, request.Delta),
        Cost = cost,
        Warnings = [.. model.AtomWarnings, .. ThinTail(Math.Min(nominal.TailDraws, worst.TailDraws))],
    };

    private IEnumerable<Warning> ThinTail(double tailDraws)
    {
        if (tailDraws < FewTailDraws)
        {
            yield return new Warning(
                "few-tail-draws",
                Invariant($"At level {level} the simulated tail is worth only {tailDraws:F0} draws, ")
                + "so the stress ES and its standard error are both unreliable. Use a lower level.");
        }
    }
}
