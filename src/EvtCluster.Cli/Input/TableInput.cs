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
        Description =
            "CSV, TSV, Excel or Parquet, gzipped or not; - is standard input. Several files are joined on their dates.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly FlagSet flags;

    public TableInput(Command command)
    {
        command.Add(files);
        flags = new FlagSet(command, ReadOptions.Flags);
    }

    public ReadOptions Options(ParseResult parsed) => ReadOptions.Parse(flags.Read(parsed));

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(files);

    public Table Read(ParseResult parsed, CancellationToken cancellation)
    {
        var (paths, options) = (Paths(parsed), Options(parsed));

        // The parser takes a misspelt option for one more file.
        if (Array.Find(paths, path => path.Length > 1 && path[0] == '-' && !File.Exists(path)) is { } unknown)
        {
            throw new InputException($"'{unknown}' is not an option. See '{CommandTree.NameOf(parsed)} --help'.");
        }

        var tables = paths.Select(path =>
            InputFile.Read(path, (stream, name) => TableReader.Read(stream, name, options, cancellation)));
        return TableReader.Join([.. tables], options);
    }
}
