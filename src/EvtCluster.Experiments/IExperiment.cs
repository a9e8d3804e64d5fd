using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Tables;

namespace EvtCluster.Experiments;

/// <summary>
/// A published experiment, or a study of our own. Every implementation in this assembly is a name of <c>evt
/// reproduce</c>.
/// </summary>
internal interface IExperiment
{
    /// <summary>Such as <c>blanchet-example-1</c>.</summary>
    string Name { get; }

    /// <summary>One line, for the help and the page's title.</summary>
    string Title { get; }

    /// <summary>The files that it takes as arguments, each named as its example shows it.</summary>
    IReadOnlyList<string> Files => [];

    /// <summary>The default number of simulated samples; null for an experiment that repeats nothing.</summary>
    int? Repetitions => null;

    Findings Run(ExperimentSetting setting);
}

/// <param name="Files">One path for each of the experiment's files.</param>
/// <param name="ReadTable">Reads the table at one of those paths.</param>
internal sealed record ExperimentSetting(
    IReadOnlyList<string> Files,
    Func<string, Table> ReadTable,
    int Repetitions,
    int Seed,
    CancellationToken Cancellation);

/// <param name="Summary">What was done and what it shows, in a few sentences.</param>
internal sealed record Findings(string Summary, IReadOnlyList<FindingsTable> Tables, IReadOnlyList<Html> Charts)
{
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <param name="Rows">Each cell is a string, a whole number, a double or null.</param>
internal sealed record FindingsTable(
    string Title, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<object?>> Rows);
