using System.Text.Json;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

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

/// <summary>A JSON merge patch (RFC 7396) of the definition.</summary>
[GenerateSerializer, Immutable, Alias("evt.patch-definition")]
internal sealed record PatchDefinition(string Json) : PortfolioEdit
{
    public override PortfolioDefinition Apply(Func<PortfolioDefinition> present)
    {
        var definition = JsonSerializer.SerializeToNode(present(), EvtJson.Options);
        return MergePatch.Read<PortfolioDefinition>(MergePatch.Apply(definition, MergePatch.Parse(Json)));
    }
}
