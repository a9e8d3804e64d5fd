namespace EvtCluster.Reports;

/// <summary>A table that is written once, and shown alike on a page, in the terminal and in a workbook.</summary>
/// <param name="Title">It names the figures' unit and horizon.</param>
public sealed record FigureTable(string Title, IReadOnlyList<string> Header, IReadOnlyList<Entry[]> Rows)
{
    /// <summary>A sentence below the table on how to read it.</summary>
    public string? Note { get; init; }

    /// <summary>Most of its columns hold words, which align to the left.</summary>
    public bool IsWords { get; init; }

    /// <summary>A narrow screen shows each row as a card, where it would otherwise scroll sideways.</summary>
    public bool HasCards { get; init; }

    private string Style => (IsWords ? "words" : "numbers") + (HasCards ? " cards" : "");

    /// <summary>The same without the columns that have nothing in any row.</summary>
    public FigureTable WithoutEmptyColumns()
    {
        int[] used =
        [
            .. Enumerable.Range(0, Header.Count)
                .Where(column => column == 0 || Rows.Any(row => row[column].Text != Entry.None.Text)),
        ];
        return this with
        {
            Header = [.. used.Select(column => Header[column])],
            Rows = [.. Rows.Select(row => Array.ConvertAll(used, column => row[column]))],
        };
    }

    /// <summary>Nothing, for a table without rows.</summary>
    public Html ToHtml()
    {
        if (Rows.Count == 0)
        {
            return Html.Empty;
        }

        var table = Figures.Table(Header, Rows.Select(row => row.Select(entry => entry.ToHtml())), Title, Style);
        return Note is null ? table : Html.Join(table, Page.Note(Note));
    }

    public TextTable ToText() =>
        new(Title, [.. Header], [.. Rows.Select(row => Array.ConvertAll(row, entry => entry.Text))]) { Note = Note };
}
