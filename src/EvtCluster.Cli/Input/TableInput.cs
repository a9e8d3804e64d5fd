using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Input;

/// <summary>A command's data files, and the flags that say how to read them.</summary>
internal sealed class TableInput
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "CSV, TSV, Excel or Parquet, gzipped or not; - is standard input. "
            + "Several files are joined on their dates.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly FlagSet flags;

    public TableInput(Command command)
    {
        command.Add(files);
        flags = new FlagSet(command, ReadOptions.Flags);
    }

    public ReadOptions Options(ParseResult parsed) => ReadOptions.Parse(flags.Read(parsed));

    public string[] Paths(ParseResult parsed)
    {
        // The parser takes a misspelt option for one more file.
        var paths = parsed.GetRequiredValue(files);
        return Array.Find(paths, path => path is ['-', _, ..] && !File.Exists(path)) is { } unknown
            ? throw new InputException($"'{unknown}' is not an option. See '{CommandTree.NameOf(parsed)} --help'.")
            : paths;
    }

    public Table Read(ParseResult parsed, CancellationToken cancellation) =>
        Read(Paths(parsed), Options(parsed), cancellation);

    /// <summary>One table for each kind of value.</summary>
    /// <param name="kinds">One for all the files, or one for each.</param>
    public MarketTable[] Read(ParseResult parsed, ValueKind[] kinds, CancellationToken cancellation)
    {
        var (paths, options) = (Paths(parsed), Options(parsed));
        if (kinds.Length > 1 && kinds.Length != paths.Length)
        {
            throw new InputException(
                $"--values has {kinds.Length} kinds for {Wording.Count(paths.Length, "file")}. "
                + "Give one for all, or one for each.");
        }

        return [.. paths.Index().GroupBy(file => kinds[kinds.Length > 1 ? file.Index : 0], file => file.Item)
            .Select(group => new MarketTable(Read(group, options, cancellation), group.Key))];
    }

    private static Table Read(IEnumerable<string> paths, ReadOptions options, CancellationToken cancellation)
    {
        var tables = paths.Select(path =>
            InputFile.Read(path, (stream, name) => TableReader.Read(stream, name, options, cancellation)));
        return TableReader.Join([.. tables], options);
    }
}
