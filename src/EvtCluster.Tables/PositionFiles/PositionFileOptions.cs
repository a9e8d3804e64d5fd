using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Tables;

/// <summary>Settles what a positions file leaves open.</summary>
public sealed record PositionFileOptions
{
    /// <summary>The column of exposures, in a fund's or a broker's own export.</summary>
    public string? ExposureColumn { get; init; }

    public string? QuantityColumn { get; init; }

    /// <summary>The column that names the assets as the data does.</summary>
    public string? TickerColumn { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Only the rows that meet these are read.</summary>
    public IReadOnlyList<RowCondition> Where { get; init; } = [];

    /// <summary>
    /// Only the encoding, the order of dates, the codes for missing and the decimal mark count, and the mark only where
    /// the file shows none.
    /// </summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>
    /// The book that the lines are for: amounts with several currency signs are refused without a base.
    /// </summary>
    public BookOptions Book { get; init; } = new();

    internal static OptionTable<PositionFileOptions> Flags { get; } = new OptionTable<PositionFileOptions>()
        .Text(
            "exposure-column",
            "The positions' column of exposures, such as 'Market Value'.",
            (options, name) => options with { ExposureColumn = name })
        .Text(
            "quantity-column",
            "The positions' column of quantities.",
            (options, name) => options with { QuantityColumn = name })
        .Text(
            "ticker-column",
            "The positions' column that names the assets as the data does.",
            (options, name) => options with { TickerColumn = name })
        .Text(
            "positions-sheet",
            "The worksheet that holds the positions.",
            (options, name) => options with { Sheet = name })
        .Repeated(
            "positions-where",
            "COLUMN=VALUE: read only these rows of the positions. May be repeated.",
            (options, texts) => options with { Where = RowCondition.Parse("positions-where", texts) });
}
