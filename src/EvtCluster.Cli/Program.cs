using System.CommandLine;
using System.Globalization;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;

// Numbers are read and printed the same way in every locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

// Half of these commands' time is the compiler's.
if (args is ["forecast" or "risk" or "inspect" or "backtest", ..])
{
    UserFolder.ProfileStart(args.Contains("--json") ? $"{args[0]}-json" : args[0]);
}

var parsed = CommandTree.Build(args.FirstOrDefault())
    .Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0 && args.Length > 0)
{
    return Fail(2, $"{parsed.Errors[0].Message} See '{CommandTree.NameOf(parsed)} --help'.");
}

try
{
    var invocation =
        new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(45),
        };
    var exitCode = await parsed.InvokeAsync(invocation);
    return parsed.Errors.Count > 0 ? 2 : exitCode;
}
catch (Exception refusal) when (refusal is InputException or EvtCluster.Storage.UnusableStoreException)
{
    return Fail(2, refusal.Message);
}
catch (OperationCanceledException)
{
    return Fail(1, "Interrupted.");
}
catch (Exception fault)
{
    return Fail(1, Environment.GetEnvironmentVariable("EVT_DEBUG") is null ? fault.Message : fault.ToString());
}

static int Fail(int exitCode, string message)
{
    Console.Error.WriteLine($"error: {Terminal.Printable(OptionMentions.AsFlags(message))}");
    return exitCode;
}
