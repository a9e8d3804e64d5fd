using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using EvtCluster.Extremes;

namespace EvtCluster.Cli.Shell;

/// <summary>Prints a command's result: one JSON document with <c>--json</c>, else text for a person.</summary>
internal static class Terminal
{
    private static readonly JsonSerializerOptions Indented = new(EvtJson.Options)
    {
        WriteIndented = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { WordMessagesWithFlags } },
    };

    public static Option<bool> Json { get; } =
        new("--json") { Description = "Print one JSON document and nothing else.", Recursive = true };

    /// <summary>Builds the JSON contract of a result on another core, while the result is computed.</summary>
    public static void Prepare<T>(ParseResult parsed)
    {
        if (parsed.GetValue(Json))
        {
            Indented.MakeReadOnly();
            _ = Task.Run(() => Indented.GetTypeInfo(typeof(T)));
        }
    }

    public static void Print<T>(ParseResult parsed, T result, Action<TextWriter> describe)
    {
        if (parsed.GetValue(Json))
        {
            Console.Out.WriteLine(JsonSerializer.Serialize(result, Indented));
            return;
        }

        using var text = new StringWriter { NewLine = "\n" };
        describe(text);
        Console.Out.Write(Printable(OptionMentions.AsFlags(text.ToString())));
    }

    /// <summary>The value as <c>--json</c> prints it, for a document that adds fields to it.</summary>
    public static JsonNode? NodeOf<T>(T value) => JsonSerializer.SerializeToNode(value, Indented);

    /// <summary>Aligned columns: the first to the left, the others to the right.</summary>
    public static void WriteTable(
        this TextWriter output, IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        IReadOnlyList<string>[] lines = [header, .. rows];
        var widths = header.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
        foreach (var line in lines)
        {
            var cells = line.Select((cell, column) =>
                column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]));
            output.WriteLine($"  {string.Join("   ", cells)}".TrimEnd());
        }
    }

    public static void WriteWarnings(this TextWriter output, IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
        {
            output.WriteLine($"warning: {OptionMentions.AsFlags(warning.Message)}");
        }
    }

    /// <summary>Replaces control characters, so that a name from a file cannot drive the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '\uFFFD' : letter));

    private static void WordMessagesWithFlags(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            if (property is { Name: "message" or "reason", Get: { } read } && property.PropertyType == typeof(string))
            {
                property.Get = owner => read(owner) is string message ? OptionMentions.AsFlags(message) : null;
            }
        }
    }
}
