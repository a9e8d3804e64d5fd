using EvtCluster.Contracts;
using EvtCluster.Extremes.Positions;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// An edit's positions, sorted into the days on which they are in force. Undated ones are in force from the book's last
/// market day. Of dated ones, the latest become the present book, unless a later day has its book already.
/// </summary>
/// <param name="Definition">The one to store. Its lines have no dates.</param>
/// <param name="Dated">The books that came with a date.</param>
internal sealed record DatedEdit(PortfolioDefinition Definition, SortedList<DateOnly, HeldBook> Dated)
{
    public static DatedEdit Of(PortfolioDefinition edited, PortfolioState? before)
    {
        if (edited.Lines?.Any(line => line?.Date is not null) != true)
        {
            return new DatedEdit(edited, []);
        }

        // This refuses a line without a date among the others.
        Holdings.Of(edited.Lines, asOf: null);
        var dated = new SortedList<DateOnly, HeldBook>();
        foreach (var day in edited.Lines.GroupBy(line => line.Date!.Value, line => line with { Date = null }))
        {
            var book = edited.Holding([.. day]);
            PortfolioRules.Check(book);
            dated[day.Key] = HeldBook.Of(book);
        }

        var present = HasBookAfter(before, dated.Keys[^1]) ? HeldBook.Of(before!.Definition) : dated.Values[^1];
        return new DatedEdit(present.In(edited), dated);
    }

    /// <summary>The day whose book is in force on another: the latest up to it, or else the earliest.</summary>
    public static DateOnly? InForce(DateOnly[] positionDays, DateOnly asOf) => positionDays.Length == 0
        ? null
        : positionDays.LastOrDefault(day => day <= asOf, positionDays[0]);

    /// <summary>Adds the books to the write, and gives the portfolio with their days.</summary>
    public PortfolioState Keep(PortfolioState? before, PortfolioState after, Changes changes)
    {
        var books = new SortedList<DateOnly, HeldBook>(Dated);
        var latest = Dated.Keys.Cast<DateOnly?>().Append(after.PositionsDate).Max();
        var present = HeldBook.Of(after.Definition);
        var isKept = before is { PositionDays: [_, ..] }
            && Names.IdOf(HeldBook.Of(before.Definition)) == Names.IdOf(present);
        IEnumerable<DateOnly> days = after.PositionDays;
        if (!isKept && after is { Day: { } day, Definition.Children: null })
        {
            var from = latest > day ? latest.Value : day;
            books[from] = present;
            var isTrade = Dated.Count == 0 && after.PositionDays is [.., var last] && last < day;
            after = isTrade ? after with { TradeDay = day } : after;
            days = days.Where(earlier => earlier < from);
        }

        foreach (var (from, book) in books)
        {
            changes.Put(DocumentKinds.HeldBooks, DayReport.NameOf(after.Name, from), book, owner: after.Name);
        }

        return books.Count == 0
            ? after
            : after with { PositionDays = [.. days.Union(books.Keys).Order()], PositionsDate = latest };
    }

    // The undated positions that a portfolio starts with do not count: its first file is often of an earlier day.
    private static bool HasBookAfter(PortfolioState? portfolio, DateOnly day) =>
        day < portfolio?.PositionsDate || (day < portfolio?.TradeDay && portfolio.TradeDay <= portfolio.Day);
}
