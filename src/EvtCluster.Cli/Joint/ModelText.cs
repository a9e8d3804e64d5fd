using System.Globalization;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Joint;

/// <summary>A joint model for a person to read, with the data's figures beside it if it was just fitted.</summary>
internal static class ModelText
{
    private const int MostMargins = 30;
    private const int MostPairs = 10;
    private const double LeastShareShown = 0.0005;
    private static readonly string[] DataColumns = ["data's dependence", "data's coefficient"];

    public static void Write(TextWriter text, JointSummary summary, JointFit? fit = null)
    {
        var count = summary.Names.Count;
        var horizon = BlockWords.Horizon(summary.Block, summary.NextBlock);
        var cut = count > MostMargins ? $" (the first {MostMargins}; --json lists all)" : "";
        var (column, columns) = summary.By is { } tag ? (tag, $"Groups, each netted by {tag}") : ("asset", "Assets");
        text.WriteLine($"The model of {horizon}. {columns}: {count}. Atoms: {summary.Atoms}.");
        text.WriteLine($"\nGEV laws of the block maxima, in {summary.Unit ?? RiskSummary.NoUnit}{cut}");
        text.WriteTable([column, "location", "scale", "shape"], summary.Names.Zip(summary.Margins, (name, law) => new[]
        {
            name, Figures.Amount(law.Location), Figures.Amount(law.Scale), Fraction(law.Shape),
        }).Take(MostMargins));
        if (count == 1)
        {
            return;
        }

        var observed = fit is null ? "" : $" (data: {Figures.Amount(fit.DataExtremalCoefficient)})";
        var coefficient = Figures.Amount(summary.ExtremalCoefficient);
        text.WriteLine(
            $"\nExtremal coefficient {coefficient}{observed}: 1 is complete dependence, {count} independence");
        WritePairs(text, summary, fit?.DataTailDependence);
        var alone = Figures.Percent(summary.LoneShare, 1);
        text.WriteLine($"\nGroups that crash together, by their share of all crashes (alone: {alone})");
        foreach (var group in summary.Groups.Where((group, place) => place == 0 || group.Share >= LeastShareShown))
        {
            text.WriteLine($"  {Figures.Percent(group.Share, 1),6}   {Wording.List(group.Assets, shown: 12)}");
        }
    }

    private static void WritePairs(TextWriter text, JointSummary summary, double[][]? data)
    {
        var model = summary.TailDependence;
        var pairs = PairMatrix.Pairs(model.Length).OrderByDescending(pair => model[pair.First][pair.Second]).ToArray();
        text.WriteLine($"\nThe most dependent pairs, of {pairs.Length}");
        string[] Columns(double[][]? matrix, int first, int second) =>
            matrix is null ? [] : [Fraction(matrix[first][second]), Fraction(2 - matrix[first][second])];
        text.WriteTable(
            ["pair", "tail dependence", "extremal coefficient", .. data is null ? [] : DataColumns],
            pairs.Take(MostPairs).Select(pair => (string[])
            [
                $"{summary.Names[pair.First]}, {summary.Names[pair.Second]}",
                .. Columns(model, pair.First, pair.Second),
                .. Columns(data, pair.First, pair.Second),
            ]));
        if (data is not null)
        {
            var gaps = Array.ConvertAll(
                pairs, pair => Math.Abs(model[pair.First][pair.Second] - data[pair.First][pair.Second]));
            text.WriteLine(
                $"  Over all pairs, model and data differ by {Fraction(gaps.Average())} on average and "
                + $"{Fraction(gaps.Max())} at most.");
        }
    }

    private static string Fraction(double value) => value.ToString("F3", CultureInfo.InvariantCulture);
}
