using EvtCluster.Tables.Cells;

namespace EvtCluster.Tables.Layout;

/// <summary>Finds series that stand side by side, each with its own column of dates, as terminals export.</summary>
internal sealed class DateBlocks(Sample sample, Header header, int[] dated)
{
    private const int FewestToJudge = 10;

    /// <summary>Each block's columns, its dates first; null where one column of dates serves the whole table.</summary>
    /// <param name="chosen">The column of dates that the user named, if any.</param>
    public int[][]? Find(string? chosen)
    {
        if (dated.Length < 2)
        {
            return null;
        }

        var width = header.Names.Length;
        var datesLead = !Between(-1, dated[0]).Any(column => HoldsSeries(column) && header.Names[column] != "");
        var datesFollow = !Between(dated[^1], width).Any(HoldsSeries);
        var neighbours = datesLead
            ? dated.Zip([.. dated.Skip(1), width], Between)
            : dated.Prepend(-1).Zip(dated, Between);
        int[][] blocks = [.. dated.Zip(neighbours, (date, others) => others.Prepend(date).ToArray())];
        if (!(datesLead || datesFollow) || !Array.TrueForAll(blocks, block => block.Skip(1).Any(HoldsSeries)))
        {
            return null;
        }

        // A claim's day of loss and day of payment belong to one row, and their headings have nothing in common.
        var oneIsMeant = chosen is not null || dated.Count(column => Headings.IsDate(header.Names[column])) == 1;
        return !oneIsMeant || AreAlike(blocks) || Array.TrueForAll(dated, MayDateSeries) ? blocks : null;
    }

    private static IEnumerable<int> Between(int before, int after) => Enumerable.Range(before + 1, after - before - 1);

    // A series that starts late is blank in the first rows, but it has a name.
    private bool HoldsSeries(int column) => sample.KindOf(column) == CellKind.Number
        ? header.Names[column] is not ("Unnamed: 0" or "__index_level_0__")
        : sample.KindOf(column) == CellKind.Missing && header.Names[column] != "";

    private bool AreAlike(int[][] blocks)
    {
        var stems = dated.Select(column => Headings.Letters(header.Names[column])).Where(stem => stem.Length > 0);
        var areSetApart = blocks.SkipLast(1)
            .All(block => sample.KindOf(block[^1]) == CellKind.Missing && header.Names[block[^1]] == "");
        return stems.Distinct().Count() <= 1 || areSetApart || blocks.Skip(1).All(IsHeadedAfterItsSeries);
    }

    // A series has each date once, and in order.
    private bool MayDateSeries(int column)
    {
        var rows = sample.Rows.Skip(header.FirstData).ToList();
        var form = DateForm.Of(rows, column) ?? DateForm.Text;
        var dates = rows.Select(row => form.Read(row[column])).Where(date => date.IsDate).ToList();
        return !Headings.IsDateOfDeal(header.Names[column]) && dates.Count >= FewestToJudge
            && DateReadings.Steps(dates).Any(steps => steps.All(step => step > 0) || steps.All(step => step < 0));
    }

    // As in KO_date.
    private bool IsHeadedAfterItsSeries(int[] block)
    {
        var (dates, series) = (header.Names[block[0]], header.Names[block[1]]);
        return series != "" && dates.Contains(series, StringComparison.OrdinalIgnoreCase)
            && Headings.MayBeDate(dates.Replace(series, "", StringComparison.OrdinalIgnoreCase));
    }
}
