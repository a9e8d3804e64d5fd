using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Jobs;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;

namespace EvtCluster.Server.Views;

/// <summary>One kind of job as people meet it: its subcommand, its form, its page and its summary.</summary>
/// <param name="Verb">Its subcommand of <c>evt job</c>.</param>
/// <param name="UsualFlags">Those that its form shows unfolded.</param>
/// <param name="Sections">Its results so far, given the name of their unit.</param>
/// <param name="Summary">The same for the terminal.</param>
internal sealed record JobPresentation(
    JobKind Kind,
    string Verb,
    string Purpose,
    string[] UsualFlags,
    Func<JobResult, string, Html> Sections,
    Func<JobResult, string, JobSummary> Summary)
{
    public static IReadOnlyList<JobPresentation> All { get; } =
    [
        new(
            JobKind.Sweep,
            "sweep",
            "Worst cases over a grid of levels and δ.",
            ["levels", "deltas", "renyi-deltas", "filter"],
            SweepSections,
            SweepSummary),
        new(
            JobKind.Backtest,
            "backtest",
            "Walks forward through the data, with the portfolio's own model and ball unless you choose another.",
            ["model", "level", "window", "refit"],
            (result, _) => IfAny(result.Backtest, found => Page.Section("Backtest", BacktestCharts.Section(found))),
            (result, _) => JobSummary.Of(result.Backtest, found => [BacktestTable.Verdict(found)])),
        new(
            JobKind.Calibration,
            "calibrate",
            "Finds the smallest δ that the data supports.",
            ["level", "confidence", "filter"],
            (result, unit) => IfAny(result.Calibration, found => AdviceSection.Of(found, unit)),
            (result, _) => JobSummary.Of(result.Calibration, found =>
            [
                "Recommended δ",
                $"  renyi: {found.Renyi.Reason}",
                .. found.Adversaries.Select(advice => $"  {OptionText.Name(advice.Adversary)}: {advice.Reason}"),
            ])),
    ];

    public JobDescriptor Descriptor => Kind.Descriptor();

    public string Title => char.ToUpperInvariant(Descriptor.Noun[0]) + Descriptor.Noun[1..];

    public static JobPresentation Of(JobKind kind) => All.Single(known => known.Kind == kind);

    public static string TitleOf(JobRequest request) => Of(request.Kind).Title;

    public static string TitleOf(Job job) => Of(job.Kind).Title;

    private static Html IfAny<T>(T? result, Func<T, Html> show) => result is null ? Html.Empty : show(result);

    private static Html SweepSections(JobResult sweep, string unit) => Html.Join(
        sweep.StressCells is []
            ? Html.Empty
            : Page.Section(
                "Stress ES",
                StressSection.Charts(sweep.StressCells, unit),
                StressSection.Table(sweep.StressCells, unit)),
        sweep.RenyiCells is []
            ? Html.Empty
            : Page.Section("The book's ES", BallSection.Charts(sweep.RenyiCells, unit)));

    private static JobSummary SweepSummary(JobResult sweep, string unit)
    {
        if (sweep.StressCells is [])
        {
            return new JobSummary([]);
        }

        var table = StressSection.Rows(sweep.StressCells, unit) with
        {
            Note = "Every position has its worst day of a block, and an adversary alters the model by δ.",
        };
        return new JobSummary([]) { Tables = [table], Warnings = sweep.StressCells.SelectMany(cell => cell.Warnings) };
    }
}

internal sealed record JobSummary(string[] Lines)
{
    public TextTable[] Tables { get; init; } = [];

    public IEnumerable<Warning> Warnings { get; init; } = [];

    public static JobSummary Of<T>(T? verdict, Func<T, string[]> lines) => new(verdict is null ? [] : lines(verdict));
}
