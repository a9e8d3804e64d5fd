using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// A change to a definition. The grain applies it to what is stored when its turn comes, so edits sent at once are all
/// kept.
/// </summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio-edit")]
internal abstract record PortfolioEdit
{
    /// <param name="present">Gives the stored definition, or throws where there is no such portfolio.</param>
    public abstract PortfolioDefinition Apply(Func<PortfolioDefinition> present);
}

/// <summary>Creates a portfolio, or replaces its whole definition.</summary>
[GenerateSerializer, Immutable, Alias("evt.replace-definition")]
internal sealed record ReplaceDefinition(PortfolioDefinition Definition) : PortfolioEdit
{
    public override PortfolioDefinition Apply(Func<PortfolioDefinition> present) => Definition;
}

/// <summary>
/// A JSON merge patch (RFC 7396) of the definition. Its <c>positions</c> reach a book's lines too, each by its name.
/// </summary>
[GenerateSerializer, Immutable, Alias("evt.patch-definition")]
internal sealed record PatchDefinition(string Json) : PortfolioEdit
{
    public override PortfolioDefinition Apply(Func<PortfolioDefinition> present)
    {
        var (definition, patch) = (present(), MergePatch.Parse(Json));
        if (patch["positions"] is JsonObject changes && LinePatch.IsNeeded(definition, changes)
            && !patch.ContainsKey("lines"))
        {
            definition = definition.Holding(LinePatch.Apply(definition.HeldLines() ?? [], changes));
            patch.Remove("positions");
        }

        return MergePatch.Apply(definition, patch);
    }
}

/// <summary>The lines of a positions file, in place of those that are held.</summary>
[GenerateSerializer, Immutable, Alias("evt.replace-positions")]
internal sealed record ReplacePositions(PositionLine[] Lines, Warning[] Remarks) : PortfolioEdit
{
    /// <summary>What is to change with them, such as the base currency that they need.</summary>
    [Id(0)]
    public PortfolioEdit? After { get; init; }

    public static ReplacePositions Of(Positions file) => new([.. file.Lines], [.. file.Warnings]);

    public override PortfolioDefinition Apply(Func<PortfolioDefinition> present) =>
        (After?.Apply(present) ?? present()).Holding(Lines) with { Remarks = Remarks is [] ? null : Remarks };
}
