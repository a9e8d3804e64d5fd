using System.Numerics.Tensors;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>An engine's proposal, made to obey its adversary's rules and budget whatever the engine did.</summary>
internal sealed class WorstAtoms
{
    private readonly JointModel model;
    private readonly bool fixedMargins;

    /// <param name="nominal">The model's atoms, in the proposal's layout.</param>
    /// <exception cref="InvalidOperationException">The proposal is not a set of atoms.</exception>
    public WorstAtoms(JointModel model, StressRequest request, AtomTable nominal, AtomTable proposal)
    {
        if (!proposal.Columns.All(column => TensorPrimitives.Min<double>(column) >= 0)
            || !proposal.ColumnSums().All(sum => sum > 0 && double.IsFinite(sum)))
        {
            throw NotAtoms();
        }

        (this.model, Nominal, fixedMargins) = (model, nominal, request.Adversary == Adversary.FixedMargins);
        var lawful = fixedMargins ? proposal.Normalised() : proposal;
        Atoms = TransportCost.WithinBudget(model.Margins, nominal, lawful, request.Delta);
    }

    /// <summary>The nominal atoms, in the layout of <see cref="Atoms"/>.</summary>
    public AtomTable Nominal { get; }

    /// <summary>Their column sums move the margins.</summary>
    public AtomTable Atoms { get; }

    public double Cost => TransportCost.Of(model.Margins, Nominal, Atoms);

    /// <summary>Takes a proposal given row after row, on the nominal atoms' own shocks.</summary>
    /// <exception cref="InvalidOperationException">The proposal is not a set of atoms.</exception>
    public static WorstAtoms Of(JointModel model, StressRequest request, AtomTable nominal, double[] rows)
    {
        if (rows.Length != model.AtomCount * model.Dimension)
        {
            throw NotAtoms();
        }

        var layout = nominal.CanHold(rows) ? nominal : nominal.Widened();
        return new WorstAtoms(model, request, layout, layout.With(rows));
    }

    /// <summary>Complete dependence, if the budget reaches it. With fixed margins no model is worse.</summary>
    public static WorstAtoms? CompletelyDependent(JointModel model, StressRequest request, AtomTable nominal)
    {
        if (request.Adversary != Adversary.FixedMargins)
        {
            return null;
        }

        var shares = nominal.ShockShares(model.Margins)[..nominal.Shared];
        var total = shares.Sum();
        var atoms = nominal.Map((_, place) => place < shares.Length ? shares[place] / total : 0);
        var isAffordable = total > 0 && TransportCost.Of(model.Margins, nominal, atoms) <= request.Delta;
        return isAffordable ? new WorstAtoms(model, request, nominal, atoms) : null;
    }

    /// <summary>The same law with its columns normalised, and their sums taken into the margins.</summary>
    public JointModel ToModel()
    {
        IEnumerable<Gev> margins = fixedMargins
            ? model.Margins
            : model.Margins.Zip(Atoms.ColumnSums(), (margin, sum) => margin.OverBlocks(sum));
        return model.With(margins, new AtomLaw(Atoms.Normalised().ToSupports(), model.Dimension));
    }

    private static InvalidOperationException NotAtoms() =>
        new("Training ended on atoms that are negative, missing or not finite.");
}
