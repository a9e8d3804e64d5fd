namespace EvtCluster.Extremes.Margins;

/// <summary>What a model of block maxima fitted.</summary>
/// <param name="Distribution">The law of a block's maximum.</param>
/// <param name="Blocks">The number of maxima fitted.</param>
/// <param name="ShortBlocks">Blocks dropped for having too few rows.</param>
/// <param name="EmptyBlocks">Calendar blocks without a row.</param>
/// <param name="RowsPerBlock">The mean number of rows in a block.</param>
public sealed record MaximaFit(Gev Distribution, int Blocks, int ShortBlocks, int EmptyBlocks, double RowsPerBlock);
