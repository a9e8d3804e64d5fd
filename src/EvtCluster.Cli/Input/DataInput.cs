using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Input;

/// <summary>A command's data, read and turned into losses.</summary>
/// <param name="Input">What the book was made from. Its tables are whole, whatever the last day.</param>
/// <param name="Book">Its warnings include those of reading the data and the positions.</param>
internal sealed record LoadedData(BookInput Input, Positions? Positions, Book Book, string Source)
{
    /// <summary>The first table. There are others only where the files hold different kinds of value.</summary>
    public Table Table => Input.Data[0].Table;

    public ValueKind Values => Input.Data[0].Kind;

    public string? Column => Input.Column;
}

/// <summary>The arguments that every command on a data file shares.</summary>
internal sealed class DataInput
{
    private const string Kinds = "prices, returns, log-returns, pnl or losses";

    private static readonly Flag[] OwnFlags =
    [
        new("values", $"What the cells hold: {Kinds}. For files of different kinds, a list with one for each."),
        new("column", "The one series to use."),
        new("positions", "A file with the columns asset, and exposure or quantity."),
        new("fx", "A file of exchange rates, with a column for each currency or pair."),
    ];

    private readonly FlagSet flags;
    private readonly TableInput tables;

    public DataInput(Command command)
    {
        flags = new FlagSet(command, [.. OwnFlags, .. BookOptions.Flags, .. PositionFileOptions.Flags]);
        tables = new TableInput(command);
    }

    public LoadedData Read(ParseResult parsed, CancellationToken cancellation = default)
    {
        var given = flags.Read(parsed);
        var kinds = KindsOf(given) ?? throw new InputException(
            $"--values is needed, and is never guessed. Say what the cells hold: {Kinds}.");
        var options = BookOptions.Flags.ReadOwn(given, new BookOptions());
        string?[] paths =
            [.. tables.Paths(parsed), given.GetValueOrDefault("positions"), given.GetValueOrDefault("fx")];
        if (paths.Count(path => path == InputFile.StandardInput) > 1)
        {
            throw new InputException("Standard input can hold only one file. Name a file for each of the others.");
        }

        var reading = tables.Options(parsed);
        var positions = ReadPositions(
            given, new PositionFileOptions { Reading = reading, Book = options }, cancellation);
        var input = new BookInput(tables.Read(parsed, kinds, cancellation))
        {
            Lines = positions?.Lines,
            Column = given.GetValueOrDefault("column"),
            Rates = ReadRates(given, reading, cancellation),
            Options = options,
        };
        var book = Book.Of(input);
        book = book with { Warnings = [.. positions?.Warnings ?? [], .. book.Warnings] };
        return new LoadedData(input, positions, book, Wording.List(tables.Paths(parsed).Select(InputFile.NameOf)));
    }

    /// <summary>Whether the arguments ask for a book, and not just for a table.</summary>
    public bool NamesBook(ParseResult parsed) => flags.Read(parsed) is var given
        && (given.Keys.Any(name => name is not ("values" or "as-of")) || KindsOf(given)?.Length > 1);

    public ValueKind? Values(ParseResult parsed) => KindsOf(flags.Read(parsed))?[0];

    /// <summary>The files as one table, up to the last day.</summary>
    public Table ReadTable(ParseResult parsed, CancellationToken cancellation) => tables.Read(parsed, cancellation)
        .Until(BookOptions.Flags.ReadOwn(flags.Read(parsed), new BookOptions()).AsOf);

    private static ValueKind[]? KindsOf(Dictionary<string, string> given) => given.TryGetValue("values", out var text)
        ? Array.ConvertAll(text.Split(','), kind => OptionText.Choice<ValueKind>("values", kind))
        : null;

    private static Positions? ReadPositions(
        Dictionary<string, string> given, PositionFileOptions defaults, CancellationToken cancellation)
    {
        var options = PositionFileOptions.Flags.ReadOwn(given, defaults);
        if (given.TryGetValue("positions", out var path))
        {
            return InputFile.Read(path, (stream, name) => PositionReader.Read(stream, name, options, cancellation));
        }

        return PositionFileOptions.Flags.FirstOrDefault(flag => given.ContainsKey(flag.Name)) is { } idle
            ? throw new InputException($"--{idle.Name} is about a positions file. Give one with --positions.")
            : null;
    }

    // The options that pick the data's rows and columns, or rescale its cells, say nothing about the rates.
    private static Table? ReadRates(Dictionary<string, string> given, ReadOptions data, CancellationToken cancellation)
    {
        var options = new ReadOptions { Encoding = data.Encoding, DateOrder = data.DateOrder, Missing = data.Missing };
        return given.TryGetValue("fx", out var path)
            ? InputFile.Read(path, (stream, name) => TableReader.Read(stream, name, options, cancellation))
            : null;
    }
}
