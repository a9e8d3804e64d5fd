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

    [Theory]
    [InlineData("560,000", 560_000)]
    [InlineData(" -1,234,567.5 ", -1_234_567.5)]
    [InlineData("560 000", 560_000)]
    [InlineData("560\u202F000", 560_000)]
    [InlineData("−1.1m", -1_100_000)]
    [InlineData("750K", 750_000)]
    [InlineData("2e6", 2_000_000)]
    [InlineData(".5", 0.5)]
    public void An_amount_may_be_typed_as_people_write_it(string typed, double amount) =>
        Assert.Equal(amount, TypedAmount.Parse("Limit", typed));

    [Theory]
    [InlineData("1,5")]
    [InlineData("0,500")]
    [InlineData("1.234,56")]
    [InlineData("1,000 000")]
    [InlineData("12,34,567")]
    [InlineData("1e999")]
    [InlineData("k")]
    public void An_amount_that_could_be_read_two_ways_or_not_at_all_is_refused(string typed) => Assert.Contains(
        $"Limit is '{typed}'",
        Assert.Throws<InputException>(() => TypedAmount.Parse("Limit", typed)).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(560_000)]
    [InlineData(0.1 + 0.2)]
    [InlineData(-1234567.8912345678)]
    [InlineData(3e-21)]
    public void A_form_shows_an_amount_without_losing_a_digit(double amount) =>
        Assert.Equal(amount, TypedAmount.Parse("Limit", TypedAmount.Write(amount)));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(520)]
    public void An_axis_of_dates_never_repeats_one(int days)
    {
        var first = new DateOnly(2024, 3, 4).DayNumber;
        var chart = new Chart("t", "x", "y") { DateX = true, Wide = true }.Line("", [(first, 1), (first + days, 2)]);

        var labels = XElement.Parse(Svg().Match(chart.ToHtml().ToString()).Value).Descendants()
            .Where(mark => mark.Name.LocalName == "text" && mark.Value.Contains(" 202", StringComparison.Ordinal))
            .Select(mark => mark.Value).ToArray();

        Assert.NotEmpty(labels);
        Assert.Distinct(labels);
    }

    [Fact]
    public void A_waterfall_starts_each_step_where_the_last_one_ended()
    {
        var chart = BarChart.Waterfall("t", ("Before", 50), [("Up", 50), ("Down", -25)], "After").ToString();

        string[] bars = ["0%;width:50%", "50%;width:50%", "75%;width:25%", "0%;width:75%"];
        Assert.Equal(bars, chart.Split("margin-left:").Skip(1).Select(bar => bar.Split(";background")[0]));
    }

    [Fact]
    public void A_page_names_an_option_as_its_forms_do()
    {
        var warning = Figures.Warnings([new Warning("few", "Lower `threshold-quantile`.")]).ToString();

        Assert.Contains("Lower “threshold quantile”.", warning, StringComparison.Ordinal);
    }

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Svg();
}
