using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Extremes.Dependence;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.Joint;

internal sealed class BudgetTrialExperiment : IExperiment
{
    private const int BlockRows = 5, Window = 200;
    private const double Level = 0.95, FarLevel = 0.99;

    public string Name => "budget-trial";

    public string Title =>
        "Adversaries' budgets calibrated on the first half of ten real books, and judged on the second";

    public IReadOnlyList<string> Files => RealBooks.Files;

    public Findings Run(ExperimentSetting setting)
    {
        Verdict[] verdicts = [.. RealBooks.Read(setting).SelectMany(book => Judge(book.Name, book.Losses, setting))];
        var common = verdicts.GroupBy(verdict => verdict.Book)
            .Where(book => book.Count() == Enum.GetValues<Adversary>().Length).SelectMany(book => book);
        string[] figures = ["Share of scale", "Breaches, %", "With δ, %", "Rise in 95% ES, %", "Rise in 99% ES, %"];
        string[] summary = ["Adversary", "Books", "ES covered without δ", "With δ", .. figures];
        return new Findings(
            "Filtered models of the stress loss of 5 days, on a window of 200 blocks refitted every 50. Each budget is "
            + "calibrated at 95% on the first half of a book's forecasts, as a share of the model's scale. The ES is "
            + "covered if the second half's stress losses, less their forecast ES and over their "
            + "scale, have an ES of at "
            + "most 0. The rise at 99% is what the same budget adds to the model at the split. Summaries are medians.",
            [
                new("The books with a budget", summary, Summaries(verdicts)),
                new("The books on which all three have one", summary, Summaries(common)),
                new("Each book", ["Book", "Adversary", "ES covered", .. figures], [.. verdicts.Select(Row)]),
            ],
            []);
    }

    private static IEnumerable<Verdict> Judge(string name, PositionLosses book, ExperimentSetting setting)
    {
        PositionLosses Rows(Range rows) => new(book.Names, book.Series.Select(series => series.Slice(rows)));

        var split = ((book.Total.Count / BlockRows) + Window) / 2 * BlockRows;
        var (earlier, later) = (Rows(..split), Rows((split - (Window * BlockRows))..));
        var options = new CalibrationOptions { Filter = true, StressLevel = Level, Holdout = 0.1, Seed = setting.Seed };
        var model = JointFitter.Fit(earlier, options.JointFit, networks: null, setting.Cancellation).Model;
        var walk = new JointBacktestOptions { Fit = options.JointFit, Level = Level, Window = Window, Refit = 50 };
        return
            from advice in Calibration.Run(earlier, options, setting.Cancellation).Adversaries
            where advice.Share is not null
            let record = JointBacktest.Run(
                later, walk with { Adversary = advice.Adversary, DeltaShare = advice.Share }, setting.Cancellation)
            let far = new StressRequest { Level = FarLevel, Adversary = advice.Adversary, Delta = advice.Delta!.Value }
            let cell = StressTest.Run(model, far, new ManagedEngine(), null, setting.Cancellation).Cell
            select new Verdict(name, advice.Adversary, record, (cell.Value / cell.Nominal) - 1);
    }

    private static object?[] Row(Verdict verdict) =>
    [
        verdict.Book,
        OptionText.Name(verdict.Adversary),
        verdict.IsCovered ? "yes" : "no",
        .. verdict.Figures.Cast<object?>(),
    ];

    private static object?[][] Summaries(IEnumerable<Verdict> verdicts) =>
    [
        .. from books in verdicts.GroupBy(verdict => verdict.Adversary).OrderBy(books => books.Key)
           let medians = books.First().Figures.Select((_, column) =>
               books.Select(book => book.Figures[column]).Median())
           select (object?[])
           [
               OptionText.Name(books.Key),
               books.Count(),
               books.Count(book => book.IsCoveredWithoutBudget),
               books.Count(book => book.IsCovered),
               .. medians.Cast<object?>(),
           ],
    ];

    private sealed record Verdict(string Book, Adversary Adversary, JointBacktestResult Record, double? FarRise)
    {
        public bool IsCovered => Covers(Record.Days.Robust!);

        public bool IsCoveredWithoutBudget => Covers(Record.Days.Nominal);

        public double?[] Figures =>
        [
            Record.Options.DeltaShare,
            100.0 * Record.Nominal!.Breaches / Record.Forecasts,
            100.0 * Record.Breaches / Record.Forecasts,
            100 * ((Record.MeanExpectedShortfall / Record.Nominal.MeanExpectedShortfall) - 1),
            100 * FarRise,
        ];

        private bool Covers(ForecastPath path)
        {
            var residuals = Record.Days.Losses.Select((loss, block) =>
                (loss - path.ExpectedShortfall[block]) / Record.Scales[block] ?? double.MinValue);
            return StressLoss.Empirical([.. residuals], Extremes.Level.Of(Level)) <= 0;
        }
    }
}
