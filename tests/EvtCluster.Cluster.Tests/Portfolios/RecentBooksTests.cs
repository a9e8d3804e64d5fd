using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Cluster.Tests;

public sealed class RecentBooksTests
{
    private readonly RecentBooks books = new(mostBooks: 3, mostBytes: 100 * RecentBooks.BytesInLoss);
    private readonly List<string> valued = [];

    [Theory]
    [InlineData(10, "a b c a b c", "a b c")]
    [InlineData(10, "a b c d a", "a b c d a")]
    [InlineData(50, "a b a c a b", "a b c b")]
    [InlineData(500, "a a b a", "a b a")]
    public async Task The_book_that_was_used_longest_ago_goes_when_there_are_too_many_or_they_are_too_large(
        int losses, string asked, string expected)
    {
        foreach (var name in asked.Split(' '))
        {
            await books.GetAsync(name, () => ValueAsync(name, losses));
        }

        Assert.Equal(expected, string.Join(' ', valued));
    }

    [Fact]
    public async Task A_valuation_that_failed_is_tried_again()
    {
        await Assert.ThrowsAsync<TimeoutException>(() => books.GetAsync("a", () => throw new TimeoutException()));

        await books.GetAsync("a", () => ValueAsync("a", 10));

        Assert.Equal(["a"], valued);
    }

    private Task<PortfolioBook> ValueAsync(string name, int losses)
    {
        valued.Add(name);
        var series = new LossSeries(new double[losses]);
        return Task.FromResult(new PortfolioBook(new PositionLosses([name], [series]), [1], [], []));
    }
}
