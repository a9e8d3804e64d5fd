using EvtCluster.Cli.Input;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Sweeps;

namespace EvtCluster.Cli.Reporting;

/// <summary>
/// A report's inputs. Its dataset and portfolio are named after their content, which is how a second run finds the
/// first one's work.
/// </summary>
internal sealed record ReportRequest(
    string Portfolio, PortfolioDefinition Definition, DatasetUpload Data, SweepRequest Grid)
{
    private const double UsualLevel = 0.99;

    public static ReportRequest Of(Dictionary<string, string> flags, Func<LoadedData> load)
    {
        // Options are checked first, as a large file takes a while to read.
        var grid = SweepFlags.Parse(flags);
        var definition = ModelFlags.Apply(flags, new PortfolioDefinition { Dataset = "" });
        var data = load();
        var values = OptionText.Name(data.Values);
        definition = definition with
        {
            Dataset = $"report-{Names.IdOf(data.Table.Hash, values, data.Source, data.Table.Description.Warnings)}",
            Positions = data.Positions?.Exposures.ToDictionary(),
            Column = data.Column,
            Remarks = [.. data.Positions?.Warnings ?? []],
            Title = definition.Title ?? TitleOf(data),
            Limits = new RiskLimits { Level = grid.Levels?.MinBy(level => Math.Abs(level - UsualLevel)) ?? UsualLevel },
        };
        return new ReportRequest(
            flags.TryGetValue("name", out var name)
                ? Names.Checked("portfolio", name)
                : $"report-{Names.IdOf(definition)}",
            definition,
            new DatasetUpload
            {
                Content = data.Table.ToBytes(),
                IsPacked = true,
                Values = values,
                Source = data.Source,
            },
            grid);
    }

    private static string TitleOf(LoadedData data)
    {
        var file = Path.GetFileNameWithoutExtension(data.Source);
        var title = data switch
        {
            { Positions: not null } => $"a book on {file}",
            { Column: { } column } => $"{column} in {file}",
            _ => file,
        };
        return string.Concat(title.Where(letter => !char.IsControl(letter)).Take(200).DefaultIfEmpty('?'));
    }
}
