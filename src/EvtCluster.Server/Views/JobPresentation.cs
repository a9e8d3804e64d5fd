using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Jobs;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;

namespace EvtCluster.Server.Views;

/// <summary>One kind of job as people meet it: its subcommand, its form, its page and its summary.</summary>
/// <param name="Verb">Its subcommand of <c>evt job</c>.</param>
/// <param name="UsualFlags">Those that its form shows unfolded.</param>
/// <param name="Sections">Its results so far, given the unit and any joint model that it ran on.</param>
/// <param name="Summary">The same for the terminal.</param>
internal sealed record JobPresentation(
    JobKind Kind,
    string Verb,
    string Purpose,
    string[] UsualFlags,
    Func<JobResult, StressView, Html> Sections,
    Func<JobResult, JobSummary> Summary)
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
            (result, on) => IfAny(
                result.Backtest,
                found => Page.Section("Backtest", BacktestCharts.Section(found with { Unit = on.Unit }))),
            result => JobSummary.Of(result.Backtest, found => found.Warnings, found => [BacktestTable.Verdict(found)])),
        new(
            JobKind.Calibration,
            "calibrate",
            "Finds the smallest δ that the data supports.",
            ["level", "confidence", "filter"],
            (result, on) => IfAny(result.Calibration, found => AdviceSection.Of(found, on.UnitName)),
            result => JobSummary.Of(result.Calibration, found => found.Warnings, found =>
            [
                "Recommended δ",
                $"  renyi: {found.Renyi.Reason}",
                .. found.Adversaries.Select(advice => $"  {OptionText.Name(advice.Adversary)}: {advice.Reason}"),
            ])),
        new(
            JobKind.JointBacktest,
            "joint-backtest",
            "Walks the joint model forward, and counts the blocks whose stress loss breached its VaR.",
            ["filter", "level", "window", "refit"],
            (result, on) => IfAny(
                result.JointBacktest, found => Page.Section("Joint backtest", JointBacktestSection.Of(found, on.Unit))),
            result => JobSummary.Of(
                result.JointBacktest,
                found => found.Warnings,
                found => [JointBacktestSection.Verdict(found), JointBacktestSection.Setting(found)])),
    ];

    public JobDescriptor Descriptor => Kind.Descriptor();

    public string Title => char.ToUpperInvariant(Descriptor.Noun[0]) + Descriptor.Noun[1..];

    public static JobPresentation Of(JobKind kind) => All.Single(known => known.Kind == kind);

    public static string TitleOf(JobRequest request) => TitleOf(request.Kind, request.IsFiltered());

    public static string TitleOf(Job job) => TitleOf(job.Kind, job.Resolved?.IsFiltered() == true);

    private static string TitleOf(JobKind kind, bool isFiltered) =>
        isFiltered ? $"Next-block {kind.Descriptor().Noun}" : Of(kind).Title;

    private static Html IfAny<T>(T? result, Func<T, Html> show) => result is null ? Html.Empty : show(result);

    private static Html SweepSections(JobResult sweep, StressView on)
    {
        var view = on with { Cells = sweep.StressCells };
        var stress = sweep.StressCells is []
            ? Html.Empty
            : Page.Section(
                $"Stress ES of {view.Horizon}",
                Page.Grid(StressCharts.Curves(view)),
                StressSection.Table(view).ToHtml());
        var title = sweep.Job.Grid?.Filter == true ? "The book's forecast ES" : "The book's ES, on its own model";
        return sweep.RenyiCells is []
            ? stress
            : Html.Join(stress, Page.Section(title, BallSection.Charts(sweep.RenyiCells, on.UnitName)));
    }

    private static JobSummary SweepSummary(JobResult sweep)
    {
        var block = sweep.Job.Grid?.Filter == true ? "the next block" : "a block in the long run";
        var view = new StressView { Cells = sweep.StressCells, Unit = sweep.Job.Snapshot.Unit };
        var note = $"Every position has its worst day of {block}, and an adversary alters the model by δ.";
        var rest = $"'evt job csv {sweep.Job.Id}' saves the Rényi cells too.";
        return new JobSummary(sweep.RenyiCells is [] ? [] : [rest])
        {
            Tables = sweep.StressCells is [] ? [] : [StressSection.Table(view).ToText() with { Note = note }],
            Warnings = sweep.StressCells.SelectMany(cell => cell.Warnings),
        };
    }
}

internal sealed record JobSummary(string[] Lines)
{
    public TextTable[] Tables { get; init; } = [];

    public IEnumerable<Warning> Warnings { get; init; } = [];

    public static JobSummary Of<T>(T? verdict, Func<T, IEnumerable<Warning>> warnings, Func<T, string[]> lines) =>
        verdict is null ? new([]) : new(lines(verdict)) { Warnings = warnings(verdict) };
}
