using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using MathNet.Numerics;
using static System.FormattableString;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// What all cells of one model, level and seed share: the nominal ES, the draws that judge them, and the ceilings.
/// </summary>
internal sealed class NominalStress
{
    private const double FewTailDraws = 200;

    private readonly JointModel model;
    private readonly Level level;
    private readonly int seed;
    private readonly ImportanceProposal importance;
    private readonly double completeDependence;
    private readonly double bestTailShare;
    private readonly ShortfallEstimate nominal;

    /// <summary>Estimates the nominal ES of a model whose shapes are all below 1.</summary>
    public NominalStress(JointModel model, Level level, int seed, CancellationToken cancellation)
    {
        (this.model, this.level, this.seed, importance) =
            (model, level, seed, new ImportanceProposal(model.Margins, model.Atoms, level));
        completeDependence = model.Margins.Sum(margin => margin.ExpectedShortfall(level));
        bestTailShare = SpecialFunctions.GammaLowerRegularized(
            1 - model.Margins.Max(margin => margin.Shape), Gev.Rate(level));
        var estimate = ShortfallEstimator.Estimate(model.Margins, model.Atoms, level, importance, seed, cancellation);
        nominal = estimate.MovedTo(Math.Min(estimate.Value, completeDependence), model.Margins);
    }

    /// <summary>The cell of a request that needs no training.</summary>
    public StressCell ClosedForm(StressRequest request) =>
        request.Adversary == Adversary.Unconstrained && request.Delta > 0
            ? Cell(request, nominal.MovedTo(Ceiling(request), model.Margins), request.Delta)
            : Cell(request, nominal, cost: 0);

    /// <summary>Makes an engine's proposal lawful, and measures it on fresh draws.</summary>
    public StressOutcome Judge(
        StressRequest request, double[] proposal, TrainingDiagnostics? diagnostics, CancellationToken cancellation)
    {
        var lawful = new WorstAtoms(model, request, proposal);
        var atoms = lawful.Atoms;

        // The random numbers are the nominal model's. So is the proposal, unless the adversary has moved the tail out
        // of its reach.
        var ownImportance = new ImportanceProposal(model.Margins, atoms, level);
        var worst = ShortfallEstimator.Estimate(
            model.Margins,
            atoms,
            level,
            importance.Serves(ownImportance) ? importance : ownImportance,
            seed,
            cancellation);
        if (diagnostics is not null)
        {
            var (cost, error) = TransportCost.Simulate(model, atoms, ownImportance, seed, cancellation);
            diagnostics = diagnostics with { SimulatedCost = cost, SimulatedCostError = error };
        }

        if (worst.Value < nominal.Value)
        {
            return new StressOutcome
            {
                Cell = Cell(request, nominal, cost: 0),
                WorstModel = model,
                Diagnostics = diagnostics,
            };
        }

        // Only simulation error can pass a proven ceiling.
        var worstModel = lawful.ToModel();
        worst = worst.MovedTo(Math.Min(worst.Value, Ceiling(request)), worstModel.Margins);
        return new StressOutcome
        {
            Cell = Cell(request, worst, lawful.Cost),
            WorstModel = worstModel,
            Diagnostics = diagnostics,
        };
    }

    private double Ceiling(StressRequest request) =>
        Math.Min(nominal.Value + (request.Delta / level.Tail), request.Adversary switch
        {
            Adversary.FixedMargins => completeDependence,
            Adversary.MaxStable => completeDependence + (request.Delta * bestTailShare / level.Tail),
            _ => double.PositiveInfinity,
        });

    private StressCell Cell(StressRequest request, ShortfallEstimate worst, double cost) => new()
    {
        Level = request.Level,
        Adversary = request.Adversary,
        Delta = request.Delta,
        Seed = seed,
        Nominal = nominal.Value,
        NominalStandardError = nominal.StandardError,
        NominalContributions = nominal.Contributions,
        Value = worst.Value,
        StandardError = worst.StandardError,
        Contributions = worst.Contributions,
        Ceiling = Ceiling(request),
        Cost = cost,
        Warnings = [.. model.AtomWarnings, .. ThinTail(Math.Min(nominal.TailDraws, worst.TailDraws))],
    };

    private IEnumerable<Warning> ThinTail(double tailDraws) => tailDraws >= FewTailDraws
        ? []
        : [new Warning(
            "few-tail-draws", Invariant($"At level {level} the simulated tail is worth only {tailDraws:F0} draws, ")
                + "so the stress ES and its standard error are both unreliable. Use a lower level.")];
}
