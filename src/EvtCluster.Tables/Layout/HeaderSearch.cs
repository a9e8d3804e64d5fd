using System.Globalization;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>Tells the header from the titles above it and the units under it.</summary>
internal static class HeaderSearch
{
    /// <summary>
    /// The header's place in the sample: of the rows above the data, the lowest of those that name most columns.
    /// </summary>
    public static int? Find(Sample sample)
    {
        var firstData = Enumerable.Range(0, sample.Rows.Count).FirstOrDefault(index => IsData(sample, index));
        var candidates = Enumerable.Range(0, firstData).Where(index => MayBeHeader(sample, index)).ToList();

        // Numbers above a row that heads the dates belong to a preamble, and so does the header above them.
        var overDates = candidates.FindLast(index => sample.Rows[index].Texts().Any(Headings.IsDate));
        var preamble = sample.Kinds.Take(overDates).ToList().FindLastIndex(kinds => kinds.Contains(CellKind.Number));
        return candidates.Where(index => index > preamble)
            .OrderBy(index => NamedColumns(sample, index))
            .ThenBy(index => Rank(sample.Rows[index]))
            .ThenBy(index => sample.Kinds[index].Count(kind => kind == CellKind.Text))
            .Cast<int?>()
            .LastOrDefault();
    }

    private static int Rank(Row row) => row[0].ToString() switch
    {
        _ when row.Texts().Any(Headings.IsDate) => 3,
        var label when Headings.IsAny(label, "TICKER SYMBOL CODE RIC") => 2,
        var label when Headings.IsAny(label, "UNIT UNITS EINHEIT DIMENSION CURRENCY FREQUENCY SOURCE") => -1,
        _ => row.Texts().Any(text => Headings.IsAny(text, "DATETIME TIMESTAMP")) ? 1 : 0,
    };

    private static bool IsData(Sample sample, int index)
    {
        var (row, kinds) = (sample.Rows[index], sample.Kinds[index]);
        var numbers = kinds.Where((kind, column) => kind == CellKind.Number && sample.KindOf(column) == kind).Count();
        var misfits = kinds.Where((kind, column) => kind == CellKind.Text && sample.KindOf(column).IsValue()).Count();
        return !row.IsComment && !IsPandasNumbering(row) && !Headings.MayBeDate(row[0].ToString())
            && (sample.Prevailing.Contains(CellKind.Date) ? IsDated(sample, index) && numbers > 0 : numbers > misfits);
    }

    private static bool IsDated(Sample sample, int index) =>
        sample.Kinds[index].Where((kind, column) => kind == CellKind.Date && sample.KindOf(column) == kind).Any();

    // pandas heads unnamed columns 0, 1, 2.
    private static bool IsPandasNumbering(Row row) => row.Number == 1 && row.Width > 1
        && row.Texts().Skip(row[0].IsEmpty ? 1 : 0).Index()
            .All(cell => cell.Item == cell.Index.ToString(CultureInfo.InvariantCulture));

    private static bool MayBeHeader(Sample sample, int index)
    {
        var row = sample.Rows[index];
        var isWordsOrCodes = row.Texts().Any(Headings.MayBeDate)
            || row.Texts().Where((_, column) => sample.Kinds[index][column] == CellKind.Number)
                .All(text => text.All(char.IsAsciiDigit));
        if (!isWordsOrCodes || IsDated(sample, index)
            || (sample.Prevailing.Length == 1 && FollowsLoneHeader(sample, index)))
        {
            return false;
        }

        var named = NamedColumns(sample, index);
        var spansTable = row.Texts().Any(Headings.IsDate) || Header.LacksCellForRowNames(sample, index)
            || (row.Count >= sample.Prevailing.Length && (named > 1 || row.Width == sample.Prevailing.Length));
        int[] dated =
            [.. Enumerable.Range(0, sample.Prevailing.Length).Where(column => sample.KindOf(column) == CellKind.Date)];
        var headsEachSeries = dated.Length > 1 && Array.TrueForAll(dated, column => !row[column].IsEmpty);
        return named > 0
            && (headsEachSeries || spansTable || 2 * named > sample.Prevailing.Count(kind => kind == CellKind.Number));
    }

    // One column has no width to go by. A title is several words, so a single word just above is the header itself.
    private static bool FollowsLoneHeader(Sample sample, int index) =>
        index > 0 && sample.Rows[index - 1][0].ToString().Any(char.IsLetter)
            && sample.Rows[index - 1].Number == sample.Rows[index].Number - 1
            && (!sample.Rows[index - 1][0].Contains(' ') || sample.Rows[index][0] is ['#', ..]
                || Headings.IsUnit(sample.Rows[index][0]));

    // A title stands in the first column, so a name there counts only if that column holds numbers.
    private static int NamedColumns(Sample sample, int index)
    {
        var firstCounts = sample.KindOf(0) == CellKind.Number || Header.LacksCellForRowNames(sample, index);
        return sample.Rows[index].Texts().Take(sample.Prevailing.Length).Skip(firstCounts ? 0 : 1)
            .Where(text => text.Length > 0).Distinct().Count();
    }
}
