namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// Keeps the books that were valued or used lately, within a budget of memory. The latest stays whatever its size.
/// Callers that ask at once share one valuation, and one that failed is tried again.
/// </summary>
internal sealed class RecentBooks(int mostBooks, long mostBytes)
{
    /// <summary>A position's loss on one day, with its date and the prices that it was taken from.</summary>
    public const int BytesInLoss = 24;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, Task<PortfolioBook>> books = [];

    public async Task<PortfolioBook> GetAsync(string fit, Func<Task<PortfolioBook>> value)
    {
        Task<PortfolioBook> book;
        lock (gate)
        {
            book = books.Remove(fit, out var known) && known is { IsFaulted: false, IsCanceled: false }
                ? known
                : Task.Run(value);
            books.Add(fit, book);
        }

        try
        {
            return await book;
        }
        finally
        {
            Trim();
        }
    }

    private static long BytesOf(Task<PortfolioBook> book) => book.IsCompletedSuccessfully
        ? (long)BytesInLoss * book.Result.Losses.Series.Count * book.Result.Losses.Total.Count
        : 0;

    private void Trim()
    {
        lock (gate)
        {
            while (books.Count > mostBooks || (books.Count > 1 && books.Values.Sum(BytesOf) > mostBytes))
            {
                books.RemoveAt(0);
            }
        }
    }
}
