using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>An engine's proposal, made to obey its adversary's rules and budget whatever the engine did.</summary>
internal sealed class WorstAtoms
{
    private readonly JointModel nominal;
    private readonly bool fixedMargins;

    /// <exception cref="InvalidOperationException">The proposal is not a set of atoms.</exception>
    public WorstAtoms(JointModel nominal, StressRequest request, double[] proposal)
    {
        if (proposal.Length != nominal.Atoms.Length
            || !proposal.All(mass => mass >= 0)
            || !AtomColumns.Sums(proposal, nominal.Dimension).All(sum => sum > 0 && double.IsFinite(sum)))
        {
            throw new InvalidOperationException("Training ended on atoms that are negative, missing or not finite.");
        }

        (this.nominal, fixedMargins) = (nominal, request.Adversary == Adversary.FixedMargins);
        var lawful = fixedMargins ? AtomColumns.Normalised(proposal, nominal.Dimension) : proposal;
        Atoms = TransportCost.WithinBudget(nominal, lawful, request.Delta);
    }

    /// <summary>Row-major. Their column sums move the margins.</summary>
    public double[] Atoms { get; }

    public double Cost => TransportCost.Of(nominal, Atoms);

    /// <summary>The same law with its columns normalised, and their sums taken into the margins.</summary>
    public JointModel ToModel()
    {
        var sums = AtomColumns.Sums(Atoms, nominal.Dimension);
        var margins = fixedMargins
            ? nominal.Margins
            : nominal.Margins.Zip(sums, (margin, sum) => margin.OverBlocks(sum));
        double[][] rows = [.. AtomColumns.Normalised(Atoms, nominal.Dimension).Chunk(nominal.Dimension)];
        return new JointModel(nominal.Names, margins, rows) { Block = nominal.Block };
    }
}
