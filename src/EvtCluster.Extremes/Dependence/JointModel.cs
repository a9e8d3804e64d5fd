using System.Text.Json.Serialization;
using EvtCluster.Extremes.Margins;
using static System.FormattableString;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// The joint law of several assets' block maxima: a GEV margin for each, in loss units, and a max-stable dependence.
/// It is immutable, and its JSON is the model file, with the atoms packed where there are over 100 assets.
/// </summary>
[JsonConverter(typeof(ModelFile.Converter))]
public sealed class JointModel
{
    private readonly Lazy<AtomLaw> atoms;

    /// <summary>A model of atoms, one a row, whose columns each sum to 1.</summary>
    /// <exception cref="InputException">The atoms are not valid, or do not match the names and margins.</exception>
    public JointModel(IEnumerable<string> names, IEnumerable<Gev> margins, IReadOnlyList<IReadOnlyList<double>> atoms)
        : this(names, margins, new AtomLaw(atoms))
    {
    }

    /// <summary>A model of any dependence law.</summary>
    /// <exception cref="InputException">
    /// A name is blank or repeated, or the counts of names, margins and columns differ.
    /// </exception>
    public JointModel(IEnumerable<string> names, IEnumerable<Gev> margins, DependenceLaw dependence)
    {
        (Names, Margins, Dependence) = ([.. names], [.. margins], dependence);
        if (Names.Count != Margins.Count || Margins.Count != dependence.Dimension)
        {
            throw new InputException(
                $"The model has {Names.Count} names, {Margins.Count} margins and {dependence.Dimension} columns of "
                + "dependence. Give one of each for every asset.");
        }

        HashSet<string> seen = [];
        foreach (var name in Names.Where(name => string.IsNullOrWhiteSpace(name) || !seen.Add(name)))
        {
            throw new InputException(
                $"The margin name '{name}' is blank or repeated. Give each margin a name of its own.");
        }

        atoms = new Lazy<AtomLaw>(dependence.AsAtoms);
    }

    /// <summary>The assets, in the order of the columns.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The law of each asset's worst loss in a block.</summary>
    public IReadOnlyList<Gev> Margins { get; }

    /// <summary>How the assets' extremes go together.</summary>
    public DependenceLaw Dependence { get; }

    /// <summary>The block that the maxima are taken over, where it is known.</summary>
    public BlockSize? Block { get; init; }

    /// <summary>The block that a filtered model is for. Null for a long-run model, whose blocks are alike.</summary>
    public NextBlock? NextBlock { get; init; }

    /// <summary>The tag whose groups are the columns, such as desk. Null where they are assets.</summary>
    public string? By { get; init; }

    /// <summary>The unit of its losses, such as the base currency; null if it is not known.</summary>
    public string? Unit { get; init; }

    /// <summary>The network that the atoms were drawn from, if they were.</summary>
    public NetworkWeights? Network { get; init; }

    /// <summary>The number of assets.</summary>
    public int Dimension => Margins.Count;

    /// <summary>
    /// The number of atoms. For a logistic law it is that of the approximation used where atoms are needed.
    /// </summary>
    public int AtomCount => AtomLaw.Count;

    internal AtomLaw AtomLaw => atoms.Value;

    /// <summary>
    /// The margins' summed scales, in loss units: the model's size, which a budget can be a share of.
    /// </summary>
    internal double Scale => Margins.Sum(margin => margin.Scale);

    /// <summary>What a result that was computed from the atoms must say.</summary>
    internal IReadOnlyList<Warning> AtomWarnings => Dependence is AtomLaw
        ? []
        : [new Warning(
            "approximated-by-atoms",
            Invariant($"This figure needs atoms, so {AtomCount} were fitted to the logistic law. ")
            + Invariant($"Their extremal coefficient is {AtomLaw.ExtremalCoefficient():G4}, ")
            + Invariant($"and the law's is {Dependence.ExtremalCoefficient():G4}."))];

    /// <summary>Reads a model file.</summary>
    /// <exception cref="InputException">The text is not a valid model, or is of a newer format.</exception>
    public static JointModel Parse(string json) => ModelFile.Parse(json);

    /// <summary>The model file. <see cref="Parse"/> reads it back exactly.</summary>
    public string ToJson() => ModelFile.ToJson(this);

    /// <inheritdoc cref="DependenceLaw.TailDependence"/>
    public double[][] TailDependence() => Dependence.TailDependence();

    /// <summary>
    /// Fills <paramref name="rows"/> with exact draws of each asset's worst loss over a number of independent blocks.
    /// </summary>
    /// <exception cref="InputException">The number of blocks is not positive.</exception>
    public void Sample(SeededRandom random, Span<double> rows, double blocks = 1)
    {
        CheckBlocks(blocks);
        Dependence.Sample(random, rows);
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = Margins[i % Dimension].FromGumbel(Math.Log(blocks * rows[i]));
        }
    }

    /// <summary>The model of the maxima over a number of independent blocks. Only the margins change.</summary>
    /// <exception cref="InputException">The number of blocks is not positive.</exception>
    public JointModel OverBlocks(double blocks)
    {
        CheckBlocks(blocks);
        var margins = Margins.Select(margin => margin.OverBlocks(blocks));
        return blocks == 1
            ? this
            : new JointModel(Names, margins, Dependence) { By = By, Unit = Unit, Network = Network };
    }

    /// <summary>The model after each position is multiplied by a positive factor, which needs no refit.</summary>
    /// <exception cref="InputException">A factor is missing or not positive.</exception>
    public JointModel Resize(IReadOnlyList<double> factors)
    {
        if (factors.Count != Dimension || !factors.All(factor => factor > 0))
        {
            throw new InputException(
                $"Resizing takes {Dimension} positive factors. Fit again for a position that closes or changes sign.");
        }

        var margins = Margins.Zip(factors, (law, size) => new Gev(size * law.Location, size * law.Scale, law.Shape));
        return With(margins, Dependence, Network);
    }

    /// <summary>Another law of the same assets' losses in the same block.</summary>
    internal JointModel With(IEnumerable<Gev> margins, DependenceLaw dependence, NetworkWeights? network = null) =>
        new(Names, margins, dependence)
        {
            Block = Block,
            NextBlock = NextBlock,
            By = By,
            Unit = Unit,
            Network = network,
        };

    /// <summary>What a figure over this many blocks must say.</summary>
    internal IEnumerable<Warning> HorizonWarnings(double blocks)
    {
        if (NextBlock is not null && blocks > 1)
        {
            yield return new Warning(
                "volatility-held",
                Invariant($"The model is for the one block after {NextBlock}, and its volatilities are held for all ")
                + Invariant($"{blocks} blocks. For a long horizon, use a model fitted without `filter`."));
        }
    }

    /// <summary>The column of an asset.</summary>
    internal int IndexOf(string name, string option) => Names.ToList().IndexOf(name) is >= 0 and var index
        ? index
        : throw new InputException(
            $"`{option}` names '{name}', which is not in the model. Choose among {Wording.List(Names, shown: 12)}.");

    private static void CheckBlocks(double blocks)
    {
        if (!(blocks > 0 && double.IsFinite(blocks)))
        {
            throw new InputException(
                Invariant($"`blocks` is {blocks}. Give a positive number, such as 52 for a year of weeks."));
        }
    }
}
