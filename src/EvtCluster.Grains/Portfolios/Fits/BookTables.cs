using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Portfolios;

/// <summary>One version of each dataset that a snapshot names, on which its book is valued.</summary>
internal sealed class BookTables(IReadOnlyDictionary<string, MarketTable> byDataset)
{
    /// <summary>A missing rate or price is taken from a row up to this many days earlier.</summary>
    private const int DaysLookedBack = 10;

    /// <param name="valuedOn">An earlier day to value it on, whose next loss is then what it really lost.</param>
    public PortfolioBook BookOf(Snapshot snapshot, DateOnly? valuedOn = null)
    {
        if (snapshot.Parts.Length > 0)
        {
            var parts = snapshot.Parts.Select(part => new RollUpPart(part, InputOf(part.Definition)));
            return RollUpBook.Of([.. parts], snapshot.Definition.Unit);
        }

        var definition = snapshot.Definition;
        var book = Book.Of(InputOf(definition));
        var losses = new PositionLosses(book.Losses.Names, book.Losses.Series)
        {
            Unit = definition.Unit ?? book.Losses.Unit,
            Tags = book.Losses.Tags,
            CurrencyParts = book.Losses.CurrencyParts,
        };
        return new(losses, book.Exposures, [.. definition.Remarks ?? [], .. book.Warnings], [new(null, book.Valued)]);

        BookInput InputOf(PortfolioDefinition held) => new([.. held.MarketDatasets().Select(name => byDataset[name])])
        {
            Lines = held.HeldLines(),
            Column = held.Column,
            Rates = held.Fx is { } rates ? byDataset[rates].Table : null,
            Options = held.BookOptions() with { AsOf = snapshot.Stamp.AsOf },
            ValuedOn = valuedOn,
        };
    }

    /// <summary>A hash of all the values that the loss from one day to another can depend on.</summary>
    public string Fingerprint(DateOnly from, DateOnly to) => Names.IdOf(byDataset
        .OrderBy(dataset => dataset.Key, StringComparer.Ordinal)
        .Select(dataset => Fingerprint(dataset.Value, from.DayNumber - DaysLookedBack, to.DayNumber)));

    private static string Fingerprint(MarketTable market, int firstDay, int lastDay)
    {
        var days = market.Table.Days ?? [];
        var rows = new Range(days.Count(day => day < firstDay), days.Count(day => day <= lastDay));
        var columns = market.Table.Usable.Select(column =>
            new { column.Name, Bits = Array.ConvertAll(column.Values![rows], BitConverter.DoubleToInt64Bits) });
        return Names.IdOf(market.Kind, days[rows], columns);
    }
}
