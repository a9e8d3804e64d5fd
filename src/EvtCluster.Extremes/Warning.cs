namespace EvtCluster.Extremes;

/// <summary>Something that a reader of a result must know before relying on it.</summary>
/// <param name="Code">A stable kebab-case name for scripts, such as <c>infinite-shortfall</c>.</param>
/// <param name="Message">Plain words, with the numbers involved.</param>
public sealed record Warning(string Code, string Message);
