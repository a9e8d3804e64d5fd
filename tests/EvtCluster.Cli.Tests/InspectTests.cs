using System.Text;

namespace EvtCluster.Cli.Tests;

public sealed class InspectTests
{
    private const string Prices = "samples/dow30-prices.csv";

    [Fact]
    public async Task Inspect_shows_how_the_sample_was_read()
    {
        var shown = await Evt.JsonAsync(
            "inspect", Prices, "--values", "prices", "--positions", "samples/dow30-book.csv");
        Assert.Equal(2529, (int)shown["table"]!["rows"]!);
        Assert.Equal(2528, (int)shown["observations"]!);
        Assert.Equal("1990-12-31", (string?)shown["table"]!["firstDate"]);
        Assert.Equal("comma", (string?)shown["table"]!["files"]![0]!["delimiter"]);
        Assert.Equal(-750_000, (double)shown["positions"]!["KO"]!);
    }

    [Fact]
    public async Task Standard_input_reads_the_same_in_any_locale_and_time_zone()
    {
        var file = Encoding.UTF8.GetBytes("date;A\n2010-01-04T23:30:00-05:00;1.117,5\n2010-01-05T00:30:00+09:00;2,25");
        async Task<string> Run(string locale, string zone)
        {
            var start = Evt.StartInfo("inspect", "-");
            (start.Environment["LC_ALL"], start.Environment["TZ"]) = (locale, zone);
            return (await Evt.RunAsync(start, file)).Output;
        }

        var plain = await Run("C", "UTC");
        Assert.Contains("2010-01-04   1117.5", plain, StringComparison.Ordinal);
        Assert.Equal(plain, await Run("de_DE.UTF-8", "Pacific/Kiritimati"));
        Assert.Equal(plain, await Run("tr_TR.UTF-8", "America/Los_Angeles"));
    }

    [Theory]
    [InlineData("nowhere.csv", "There is no file 'nowhere.csv'")]
    [InlineData("samples", "folder")]
    [InlineData(Prices + " --values prices --column MSFY", "'MSFT'")]
    [InlineData(Prices + " --colum MSFT", "'--colum' is not an option")]
    [InlineData("samples/dem-gbp.csv --values pnl --positions samples/dow30-book.csv", "'JPM'")]
    public async Task Bad_input_gives_one_message(string arguments, string words) =>
        (await Evt.RunAsync(["inspect", .. arguments.Split(' ')])).AssertRefused(words);
}
