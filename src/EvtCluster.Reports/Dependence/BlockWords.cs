using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Reports;

/// <summary>A joint model's horizon in words.</summary>
public static class BlockWords
{
    /// <summary>Such as "week" or "block of 5 rows".</summary>
    public static string Noun(BlockSize? block) => block switch
    {
        null => "block",
        { RowCount: { } rows } => $"block of {rows} rows",
        _ => block.ToString(),
    };

    /// <summary>Such as "the week after 2001-01-02" or "a week in the long run".</summary>
    public static string Horizon(BlockSize? block, NextBlock? next) =>
        next is null ? $"a {Noun(block)} in the long run" : $"the {Noun(block)} after {next}";

    public static string Horizon(JointModel model) => Horizon(model.Block, model.NextBlock);

    /// <summary>The horizon of a figure over some of a model's blocks.</summary>
    public static string Horizon(JointModel model, double blocks) =>
        blocks == 1 ? Horizon(model) : $"{Figures.Plain(blocks)} blocks like {Horizon(model)}";
}
