using System.CommandLine;
using System.Globalization;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Experiments;
using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Reproduce;

internal static class ReproduceCommand
{
    public static Command Build()
    {
        var command = new Command("reproduce", "Rerun a paper's experiment, and write its charts and tables.");
        var experiments = typeof(IExperiment).Assembly.GetTypes()
            .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IExperiment)))
            .Select(type => (IExperiment)Activator.CreateInstance(type)!);
        foreach (var experiment in experiments.OrderBy(found => found.Name, StringComparer.Ordinal))
        {
            command.Add(Build(experiment));
        }

        return command;
    }

    private static EvtCommand Build(IExperiment experiment)
    {
        var command = new EvtCommand(
            experiment.Name,
            experiment.Title,
            string.Join(' ', ["evt reproduce", experiment.Name, .. experiment.Files]));
        var files = experiment.Files.Select(name => new Argument<string>(name)).ToList();
        files.ForEach(command.Add);
        Flag[] repeats = experiment.Repetitions is { } usual
            ? [new("repetitions", $"Simulated samples; {usual} by default.")]
            : [];
        var flags = new FlagSet(
            command, [new("out", $"The page to write; {experiment.Name}.html by default."),
                new("seed", "Seed of the draws; 1 by default."), .. repeats]);
        command.SetAction((parsed, cancellation) =>
        {
            var given = flags.Read(parsed);
            var setting = new ExperimentSetting(
                [.. files.Select(parsed.GetRequiredValue)],
                path => InputFile.Read(path, (stream, name) => TableReader.Read(stream, name, null, cancellation)),
                given.TryGetValue("repetitions", out var count)
                    ? OptionText.Integer("repetitions", count)
                    : experiment.Repetitions ?? 1,
                given.TryGetValue("seed", out var seed) ? OptionText.Integer("seed", seed) : SeededRandom.DefaultSeed,
                cancellation);
            return Task.Run(
                () => Run(parsed, experiment, setting, given.GetValueOrDefault("out", $"{experiment.Name}.html")),
                cancellation);
        });
        return command;
    }

    private static void Run(ParseResult parsed, IExperiment experiment, ExperimentSetting setting, string path)
    {
        if (setting.Repetitions is < 1 or > 1_000_000)
        {
            throw new InputException($"--repetitions is {setting.Repetitions}. Give a number from 1 to 1000000.");
        }

        OutputFile.Check(path);
        var findings = experiment.Run(setting);
        var repetitions = experiment.Repetitions is null ? (int?)null : setting.Repetitions;
        var provenance =
            $"Seed {setting.Seed}{(repetitions is null ? "" : $", {repetitions} repetitions")}. "
                + $"EvtCluster {ProductVersion.Text}.";
        OutputFile.Write(path, Page.Document(experiment.Title, Html.Join(
            Page.Paragraph(findings.Summary),
            Figures.Warnings(findings.Warnings),
            Page.Grid(findings.Charts),
            Html.Join(findings.Tables.Select(table => Figures.Table(table.Columns, Shown(table), table.Title))),
            Page.Note(provenance))));

        var tables = findings.Tables.Select(table => table with
        {
            Rows =
            [
                .. table.Rows.Select(row =>
                    row.Select(cell => cell is double number && !double.IsFinite(number) ? null : cell).ToArray()),
            ],
        });
        var document =
            new
            {
                experiment.Name,
                experiment.Title,
                findings.Summary,
                Tables = tables,
                setting.Seed,
                repetitions,
                findings.Warnings,
            };
        Terminal.Print(parsed, document, output =>
        {
            output.WriteLine($"{experiment.Title}\n{findings.Summary}");
            foreach (var table in findings.Tables)
            {
                output.WriteLine($"\n{table.Title}");
                output.WriteTable(table.Columns, Shown(table));
            }

            output.WriteWarnings(findings.Warnings);
            output.WriteLine($"\n{provenance} Wrote {path}");
        });
    }

    private static IEnumerable<string[]> Shown(FindingsTable table) =>
        table.Rows.Select(row => row.Select(cell => cell switch
        {
            null => "–",
            double number => Figures.Amount(number, missing: "–"),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        }).ToArray());
}
