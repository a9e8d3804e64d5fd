using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Inspect;

/// <summary>How a file was read.</summary>
/// <param name="Observations">
/// The number of losses, where the values' kind and a column or positions were given.
/// </param>
internal sealed record Inspection(
    string Hash, TableDescription Table, IReadOnlyDictionary<string, double>? Positions, int? Observations,
        IReadOnlyList<Warning> Warnings);

internal static class InspectCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "inspect",
            "Show how a file is read. With --values, also check that the numbers look like that.",
            "evt inspect samples/dow30-prices.csv --values prices");
        var input = new DataInput(command);
        command.SetAction(parsed =>
        {
            var inspection = Inspect(input, parsed);
            Terminal.Print(parsed, inspection, output => InspectionText.Write(output, inspection));
        });
        return command;
    }

    private static Inspection Inspect(DataInput input, ParseResult parsed)
    {
        var (kind, column) = (input.Values(parsed), input.Column(parsed));
        var positions = input.ReadPositions(parsed, CancellationToken.None);
        var table = input.ReadTable(parsed, CancellationToken.None);
        if (positions is null && column is null)
        {
            return new Inspection(
                table.Hash,
                table.Description,
                null,
                null,
                kind is { } known ? table.Check(known) : table.Description.Warnings);
        }

        var book = Book.Of(
            table, kind ?? throw new InputException("--column and --positions need --values. Say what the cells hold."),
                positions?.Exposures, column);
        return new Inspection(
            table.Hash,
            table.Description,
            positions?.Exposures,
            book.Losses.Total.Count,
            [.. positions?.Warnings ?? [], .. book.Warnings]);
    }
}
