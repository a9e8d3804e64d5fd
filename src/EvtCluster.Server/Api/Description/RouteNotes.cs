using EvtCluster.Extremes;

namespace EvtCluster.Server.Api.Description;

/// <param name="Type">Null for a file.</param>
internal sealed record RequestBody(Type? Type, string MediaType);

internal sealed record FileAnswer(string MediaType);

internal sealed record OptionsBody(IReadOnlyList<Flag> Flags);

/// <summary>A field that a route adds to the type that it produces.</summary>
/// <param name="AnyOf">The types that its value, or each item of its list, may have.</param>
internal sealed record AddedField(string Name, IReadOnlyList<Type> AnyOf)
{
    public bool Always { get; init; } = true;

    public bool IsList { get; init; }

    public bool MayBeNull { get; init; }
}

/// <summary>An RFC 9457 problem document.</summary>
/// <param name="Detail">The cause and the remedy.</param>
/// <param name="Parameter">The query parameter or field that is at fault, or that would mend it.</param>
internal sealed record Problem(int Status, string Title, string Detail, string? Type = null, string? Parameter = null);
