using EvtCluster.Cli.Input;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Positions;
using EvtCluster.Grains;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Reporting;

/// <summary>
/// A report's inputs. Its datasets and portfolio are named after their content, which is how a second run finds the
/// first one's work.
/// </summary>
/// <param name="Datasets">By name, without the rows after the day that was asked for.</param>
/// <param name="ForecastFlags">Those of <c>evt forecast</c> that were given.</param>
internal sealed record ReportRequest(
    string Portfolio,
    PortfolioDefinition Definition,
    Dictionary<string, DatasetUpload> Datasets,
    SweepRequest Grid,
    Dictionary<string, string> ForecastFlags)
{
    private const double UsualLevel = 0.99;
    private const int LongestTitle = 200;

    /// <summary>The forecast's options that a report takes. Its δ and horizon are the long-run model's flags.</summary>
    public static IEnumerable<Flag> ForecastOptionFlags =>
        ForecastOptions.Table.Where(flag => flag.Name is not ("delta" or "horizon"));

    public static ReportRequest Of(Dictionary<string, string> flags, Func<LoadedData> load)
    {
        // Options are checked first, as a large file takes a while to read.
        var grid = SweepFlags.Parse(flags);
        var limits = new RiskLimits { Level = grid.Levels?.MinBy(level => Math.Abs(level - UsualLevel)) ?? UsualLevel };
        var definition = DefinitionFlags.Apply(flags, new PortfolioDefinition { Limits = limits });
        var forecastFlags = flags.Among(ForecastOptionFlags);
        // A level below a half has long-run figures, and no forecast.
        if (grid.Levels?.Min() < 0.5)
        {
            forecastFlags.Remove("levels");
        }

        ForecastOptions.Parse(forecastFlags);
        var data = load();
        var input = data.Input;
        Dictionary<string, DatasetUpload> datasets = [];
        string[] markets = [.. input.Data.Select(market => Add(market.Table, market.Kind, data.Source))];
        definition = Holding(definition, data).With(input.Options) with
        {
            Dataset = markets[0],
            Datasets = markets.Length > 1 ? markets[1..] : null,
            Fx = input.Rates is { } rates ? Add(rates, ValueKind.Prices, "exchange rates") : null,
            Title = definition.Title ?? TitleOf(data),
        };
        var name = flags.GetValueOrDefault("name", $"report-{Names.IdOf(definition)}");
        return new ReportRequest(Names.Checked("portfolio", name), definition, datasets, grid, forecastFlags);

        string Add(Table whole, ValueKind kind, string source)
        {
            var (table, values) = (input.Options.AsOf is { } day ? whole.Until(day) : whole, OptionText.Name(kind));
            var dataset = $"report-{Names.IdOf(table.Hash, values, source, table.Description.Warnings)}";
            datasets[dataset] = new() { Content = table.ToBytes(), IsPacked = true, Values = values, Source = source };
            return dataset;
        }
    }

    /// <summary>The definition with the lines that are in force on the report's day.</summary>
    private static PortfolioDefinition Holding(PortfolioDefinition definition, LoadedData data)
    {
        if (data.Positions is not { } file)
        {
            return definition with { Column = data.Column };
        }

        var held = Holdings.Of(file.Lines, data.Input.Options.AsOf);
        return definition.Holding([.. held.Lines.Select(line => line with { Date = null })]) with
        {
            Remarks = [.. file.Warnings, .. held.Warnings],
        };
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
        return string.Concat(title.Where(letter => !char.IsControl(letter)).Take(LongestTitle).DefaultIfEmpty('?'));
    }
}
