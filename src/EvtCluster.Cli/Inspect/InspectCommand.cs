using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Inspect;

/// <summary>How a file was read.</summary>
internal sealed record Inspection(string Hash, TableDescription Table, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Further tables, where the files hold different kinds of value.</summary>
    public IReadOnlyList<TableDescription> OtherTables { get; init; } = [];

    /// <summary>Each asset's net value in the base currency, where there are positions.</summary>
    public IReadOnlyDictionary<string, double>? Positions { get; init; }

    public InspectedBook? Book { get; init; }

    /// <summary>The number of losses, where a column or positions were given.</summary>
    public int? Observations { get; init; }
}

/// <summary>The positions as they were understood.</summary>
/// <param name="Date">The day on which they are valued.</param>
/// <param name="PositionsDate">The date of the snapshot in force.</param>
internal sealed record InspectedBook(
    string? Unit, DateOnly? Date, DateOnly? PositionsDate, IReadOnlyList<ValuedPosition> Lines);

internal static class InspectCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "inspect",
            "Show how a file is read and each position is valued. "
            + "With --values, also check that the numbers look like that.",
            "evt inspect samples/dow30-prices.csv --values prices --positions samples/dow30-book.csv");
        var input = new DataInput(command);
        command.SetAction((parsed, cancellation) => Task.Run(
            () =>
            {
                var inspection = input.NamesBook(parsed)
                    ? OfBook(input.Read(parsed, cancellation))
                    : OfTable(input.ReadTable(parsed, cancellation), input.Values(parsed));
                Terminal.Print(parsed, inspection, output => InspectionText.Write(output, inspection));
            },
            cancellation));
        return command;
    }

    private static Inspection OfTable(Table table, ValueKind? kind) =>
        new(table.Hash, table.Description, kind is { } known ? table.Check(known) : table.Description.Warnings);

    private static Inspection OfBook(LoadedData data)
    {
        var (book, tables) =
            (data.Book.Valued, data.Input.Data.Select(one => one.Table.Until(data.Input.Options.AsOf)).ToList());
        var byAsset = book.Positions.GroupBy(position => position.Line.Asset)
            .Select(lines => KeyValuePair.Create(lines.Key, lines.Sum(position => position.Value)));
        return new Inspection(tables[0].Hash, tables[0].Description, data.Book.Warnings)
        {
            OtherTables = [.. tables.Skip(1).Select(table => table.Description)],
            Positions = data.Positions is null ? null : new OrderedDictionary<string, double>(byAsset),
            Book = new InspectedBook(book.Unit, book.Date, book.PositionsDate, book.Positions),
            Observations = book.Losses.Total.Count,
        };
    }
}
