using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Everything below a roll-up: the books at its leaves, and each portfolio on the way to them.</summary>
internal sealed class RollUpTree
{
    public const int MaxDepth = 16;
    public const int MaxMembers = 1000;

    private readonly Func<string, Task<PortfolioDefinition>> definitionOf;

    private RollUpTree(Func<string, Task<PortfolioDefinition>> definitionOf) => this.definitionOf = definitionOf;

    public List<BookPart> Parts { get; } = [];

    /// <summary>Each member with its own children, as they were read.</summary>
    public OrderedDictionary<string, string[]?> Members { get; } = [];

    /// <exception cref="InputException">The children make a cycle, hold a book twice, or are too many.</exception>
    public static async Task<RollUpTree> OfAsync(
        string name, string[] children, Func<string, Task<PortfolioDefinition>> definitionOf)
    {
        var tree = new RollUpTree(definitionOf);
        foreach (var child in children)
        {
            await tree.VisitAsync([name, child]);
        }

        return tree;
    }

    private async Task VisitAsync(string[] path)
    {
        var member = path[^1];
        if (Array.IndexOf(path, member) < path.Length - 1)
        {
            throw new InputException(
                $"The roll-up would hold itself, in the cycle {string.Join(" > ", path)}. "
                + "Remove one of those children.");
        }

        if (Members.ContainsKey(member))
        {
            throw new InputException(
                $"'{member}' would be counted twice, the second time as {string.Join(" > ", path)}. Hold it once.");
        }

        if (path.Length > MaxDepth + 1 || Members.Count == MaxMembers)
        {
            throw new InputException(
                $"A roll-up may be {MaxDepth} levels deep and hold {MaxMembers} portfolios. Merge some of the books.");
        }

        var definition = await definitionOf(member);
        Members.Add(member, definition.Children);
        if (definition.Children is null)
        {
            Parts.Add(new BookPart(path[1], member, definition.BookOnly()));
        }

        foreach (var child in definition.Children ?? [])
        {
            await VisitAsync([.. path, child]);
        }
    }
}
