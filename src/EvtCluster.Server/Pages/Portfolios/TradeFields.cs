using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>A form's rows for adding, resizing or closing single lines.</summary>
internal static class TradeFields
{
    private const int MostRows = 3;

    /// <param name="first">What the first row starts with.</param>
    public static Html Of(PortfolioDefinition definition, int rows, Trade? first = null)
    {
        var held = (definition.HeldLines() ?? []).Select(line => Html.Of($"""<option value="{line.Name}">"""));
        return Html.Of($"""
            <datalist id="held">{held}</datalist>{Enumerable.Range(1, rows).Select(Row)}
            {Page.Note("A line is named by its id, or else its asset. Its size is its quantity if it is held as one, "
                + "and otherwise its exposure. Negative is short, and 0 closes it.")}
            """);

        Html Row(int row)
        {
            var (trade, number) = (row == 1 ? first : null, rows == 1 ? "" : $" {row}");
            return Html.Of($"""
                <div class="chooser">
                <label>Line{number}<input name="line-{row}" value="{trade?.Line}" list="held"
                autocomplete="off"></label>
                {Forms.Input($"size-{row}", $"New size{number}", TypedAmount.Write(trade?.Size))}</div>
                """);
        }
    }

    /// <summary>The definition after the trades that the rows hold.</summary>
    public static PortfolioDefinition Read(HttpRequest request, PortfolioDefinition definition)
    {
        List<Trade> trades = [];
        for (var row = 1; row <= MostRows; row++)
        {
            var (line, size) = (request.Text($"line-{row}"), request.Amount($"size-{row}", "The new size"));
            if (line is null != size is null)
            {
                throw new InputException("A trade needs both a line and its new size. Fill in the other, or neither.");
            }

            trades.AddRange(line is null ? [] : [new Trade(line, size!.Value)]);
        }

        return Trades.Apply(definition, trades);
    }
}
