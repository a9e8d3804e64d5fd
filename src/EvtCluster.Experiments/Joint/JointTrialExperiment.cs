using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting.Joint;

namespace EvtCluster.Experiments.Joint;

internal sealed class JointTrialExperiment : IExperiment
{
    private static readonly double[] Levels = [0.95, 0.99];

    public string Name => "joint-trial";

    public string Title => "The joint model walked through ten real books, raw and filtered";

    public IReadOnlyList<string> Files => RealBooks.Files;

    public Findings Run(ExperimentSetting setting)
    {
        var books = RealBooks.Read(setting);
        return new Findings(
            "The VaR of the stress loss of 5 days, on a window of 200 blocks refitted every 50. "
            + "A book passes where Kupiec's p is above 0.05.",
            [.. Levels.Select(level => Table(books, level, setting))],
            []);
    }

    private static FindingsTable Table(
        (string Name, PositionLosses Losses)[] books, double level, ExperimentSetting setting)
    {
        JointBacktestResult[] Walk(bool filter)
        {
            var options = new JointBacktestOptions
            {
                Fit = new() { Filter = filter, Seed = setting.Seed },
                Level = level,
                Window = 200,
                Refit = 50,
            };
            return Array.ConvertAll(books, book => JointBacktest.Run(book.Losses, options, setting.Cancellation));
        }

        var (raw, filtered) = (Walk(filter: false), Walk(filter: true));
        object?[] Row(string name, int book) =>
        [
            name, raw[book].ExpectedBreaches, raw[book].Breaches, raw[book].Kupiec.PValue,
            filtered[book].Breaches, filtered[book].Kupiec.PValue,
        ];

        static object?[] Totals(JointBacktestResult[] records) =>
            [records.Sum(record => record.Breaches), $"{records.Count(record => record.Kupiec.PValue > 0.05)} pass"];

        return new FindingsTable(
            $"Breaches at {Reports.Figures.Percent(level)}",
            ["Book", "Due", "Raw", "Kupiec p", "Filtered", "Its Kupiec p"],
            [
                .. books.Select((book, index) => Row(book.Name, index)),
                ["All", raw.Sum(record => record.ExpectedBreaches), .. Totals(raw), .. Totals(filtered)],
            ]);
    }
}
