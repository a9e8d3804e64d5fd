using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace EvtCluster.Cli.Shell;

/// <summary>Assembles <c>evt</c> from its commands.</summary>
internal static class CommandTree
{
    public static RootCommand Build()
    {
        var root = new RootCommand("Tail risk from extreme value models, and how bad it can be if the model is wrong.") { Terminal.Json };
        var commands = EveryImplementation<ICommandDefinition>().Select(definition => definition.Build());
        foreach (var command in commands.OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Add(command);
        }

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((HelpAction)help.Action!);
        return root;
    }

    public static IEnumerable<T> EveryImplementation<T>() => typeof(CommandTree).Assembly.GetTypes()
        .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(T)))
        .Select(type => (T)Activator.CreateInstance(type)!);

    public static string NameOf(ParseResult parsed) => NameOf(parsed.CommandResult.Command);

    private static string NameOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{NameOf(parent)} {command.Name}" : "evt";

    private sealed class HelpWithExample(HelpAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exitCode = help.Invoke(parseResult);
            var examples = Examples(parseResult.CommandResult.Command);
            parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {string.Join("\n  ", examples)}");
            return exitCode;
        }

        private static IEnumerable<string> Examples(Command command) =>
            command is EvtCommand leaf ? [leaf.Example] : command.Subcommands.SelectMany(child => Examples(child).Take(1));
    }
}
