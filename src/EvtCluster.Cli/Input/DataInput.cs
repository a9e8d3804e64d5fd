using System.CommandLine;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Input;

/// <summary>A command's data, read and turned into losses.</summary>
/// <param name="Book">Its warnings include those of reading the data and the positions.</param>
internal sealed record LoadedData(
    Table Table, ValueKind Values, Positions? Positions, string? Column, Book Book, string Source);

/// <summary>The arguments that every command on a data file shares.</summary>
internal sealed class DataInput
{
    private const string Kinds = "prices, returns, log-returns, pnl or losses";
    private readonly Option<string> values = new("--values") { Description = $"What the cells hold: {Kinds}." };
    private readonly Option<string> column = new("--column") { Description = "The one series to use." };
    private readonly Option<string> positions = new(
        "--positions") { Description = "A file with the columns asset and exposure." };
    private readonly Option<string> positionsSheet = new(
        "--positions-sheet") { Description = "The worksheet that holds the positions." };
    private readonly TableInput tables;

    public DataInput(Command command)
    {
        command.Add(values);
        command.Add(column);
        command.Add(positions);
        command.Add(positionsSheet);
        tables = new TableInput(command);
    }

    public LoadedData Read(ParseResult parsed, CancellationToken cancellation = default)
    {
        var kind = Values(parsed)
            ?? throw new InputException($"--values is needed, and is never guessed. Say what the cells hold: {Kinds}.");
        var held = ReadPositions(parsed, cancellation);
        var table = ReadTable(parsed, cancellation);
        var book = Book.Of(table, kind, held?.Exposures, Column(parsed));
        book = book with { Warnings = [.. held?.Warnings ?? [], .. book.Warnings] };
        return new LoadedData(
            table, kind, held, Column(parsed), book, Wording.List(tables.Paths(parsed).Select(InputFile.NameOf)));
    }

    public ValueKind? Values(ParseResult parsed) =>
        parsed.GetValue(values) is { } text ? OptionText.Choice<ValueKind>("values", text) : null;

    public string? Column(ParseResult parsed) => parsed.GetValue(column);

    public Table ReadTable(ParseResult parsed, CancellationToken cancellation) => tables.Read(parsed, cancellation);

    public Positions? ReadPositions(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(positions) is not { } path)
        {
            return null;
        }

        if (path == InputFile.StandardInput && tables.Paths(parsed).Contains(path))
        {
            throw new InputException(
                "Standard input can hold the data or the positions, not both. Name a file for one of them.");
        }

        var options = tables.Options(parsed) with { Sheet = parsed.GetValue(positionsSheet) };
        return InputFile.Read(path, (stream, name) => PositionReader.Read(stream, name, options, cancellation));
    }
}
