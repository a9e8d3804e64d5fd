using EvtCluster.Cli.Risk;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Forecasting;

/// <summary>A forecast for the terminal. Its warnings are the caller's to write, after whatever it adds.</summary>
internal static class ForecastText
{
    /// <summary>
    /// The ladder and what stands beside it, in 15 lines, and then any table that an option asked for.
    /// </summary>
    /// <param name="lossUnits">What loss units are, where the book's unit has no name.</param>
    public static void WriteSummary(TextWriter output, ForecastResult result, string? lossUnits = null)
    {
        output.WriteTitled(ForecastTables.Ladder(result).ToText());
        output.WriteLine();
        output.WriteFacts(ForecastWords.Beside(result));
        if (lossUnits is not null)
        {
            output.WriteFacts([("Loss units", lossUnits)]);
        }

        WriteTables(output, ForecastTables.Asked(result));
    }

    public static void WriteDetails(TextWriter output, ForecastResult result)
    {
        WriteTables(output, ForecastTables.Details(result));
        output.WriteLine();
        output.WriteFacts(ForecastWords.Evidence(result));
        if (result.Backtest is { } record)
        {
            output.WriteLine($"\nTests of the {Figures.Percent(record.Level)} forecasts");
            output.WriteTable(BacktestTable.Header(withWorst: false), BacktestTable.Rows(record, worst: null));
        }
    }

    private static void WriteTables(TextWriter output, IEnumerable<FigureTable> tables)
    {
        foreach (var table in tables)
        {
            output.WriteLine();
            output.WriteTitled(table.ToText() with { Note = table.Note });
        }
    }
}
