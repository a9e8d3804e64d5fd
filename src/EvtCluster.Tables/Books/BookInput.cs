using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Tables;

/// <summary>A table, and what its cells hold.</summary>
public sealed record MarketTable(Table Table, ValueKind Kind);

/// <summary>All that a book's losses depend on.</summary>
/// <param name="Data">Several tables are joined on their dates, and may be of different kinds.</param>
public sealed record BookInput(IReadOnlyList<MarketTable> Data)
{
    public BookInput(Table table, ValueKind kind)
        : this([new MarketTable(table, kind)])
    {
    }

    /// <summary>With neither lines nor a column, every column of numbers is held with an exposure of 1.</summary>
    public IReadOnlyList<PositionLine>? Lines { get; init; }

    /// <summary>The one series to hold, with an exposure of 1.</summary>
    public string? Column { get; init; }

    /// <summary>Exchange rates, for lines that are not in the base currency.</summary>
    public Table? Rates { get; init; }

    public BookOptions Options { get; init; } = new();

    /// <summary>
    /// Values the book on this day instead of its last, while its history still runs to the end. The first loss after
    /// that day is then what the positions really lost.
    /// </summary>
    public DateOnly? ValuedOn { get; init; }

    /// <summary>
    /// Uses only the rows of these days, so that several books have the losses of one on the rows they share.
    /// </summary>
    public IReadOnlySet<DateOnly>? OnlyDays { get; init; }
}
