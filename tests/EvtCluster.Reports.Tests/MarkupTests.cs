using System.Text.RegularExpressions;
using System.Xml.Linq;
using EvtCluster.Extremes;

namespace EvtCluster.Reports.Tests;

public sealed partial class MarkupTests
{
    private const string Attack = "<script>alert(1)</script>";

    [Fact]
    public void Text_is_escaped_once_however_deep_it_is_nested()
    {
        var nested = Html.Of($"""<p title="{"\"x"}">{new[] { Html.Of($"<b>{Attack}</b>") }}</p>""");

        Assert.Equal("""<p title="&quot;x"><b>&lt;script&gt;alert(1)&lt;/script&gt;</b></p>""", nested.ToString());
    }

    [Fact]
    public void A_name_stays_text_in_every_part_of_a_chart_and_a_heat_map()
    {
        var chart = new Chart(Attack, Attack + "\u0001", Attack) { Note = Attack }.Line(Attack, [(0, 1), (1, 2)])
            .ToHtml();
        var page = Page.Document(
            Attack, Html.Join(chart, HeatMap.Of(Attack, [Attack], [Attack], (_, _) => 1, _ => Attack)));

        Assert.DoesNotContain("<script", page, StringComparison.Ordinal);
        Assert.Contains(Attack, XElement.Parse(Svg().Match(page).Value).Descendants().Select(element => element.Value));
    }

    [Fact]
    public void A_chart_leaves_out_what_it_cannot_draw()
    {
        var chart = new Chart("t", "x", "y") { LogY = true }
            .Line("a", [(1, double.NaN), (2, 0), (3, 5), (4, double.PositiveInfinity)]);

        Assert.Single(
            XElement.Parse(Svg().Match(chart.ToHtml().ToString()).Value).Descendants(),
            mark => mark.Name.LocalName == "ellipse");
    }

    [Theory]
    [InlineData(548109.516, "548,110")]
    [InlineData(0.42761, "0.4276")]
    [InlineData(-12.3456, "-12.35")]
    [InlineData(2.5e-9, "2.5e-9")]
    [InlineData(null, "∞")]
    public void An_amount_has_four_significant_digits(double? amount, string shown) =>
        Assert.Equal(shown, Figures.Amount(amount));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("IBM", "IBM")]
    public void A_spreadsheet_reads_a_name_as_text(string name, string cell) => Assert.Equal(cell, CsvText.Cell(name));

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Svg();
}
