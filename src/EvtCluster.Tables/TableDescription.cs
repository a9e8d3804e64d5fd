using EvtCluster.Extremes;

namespace EvtCluster.Tables;

/// <summary>What a table holds and how it was read.</summary>
/// <param name="Preview">The first and last few rows of the first few assets.</param>
public sealed record TableDescription(
    IReadOnlyList<FileDescription> Files,
    int Rows,
    DateOnly? FirstDate,
    DateOnly? LastDate,
    IReadOnlyList<ColumnDescription> Columns,
    IReadOnlyList<string> PreviewAssets,
    IReadOnlyList<PreviewRow> Preview,
    IReadOnlyList<Warning> Warnings);

/// <summary>The choices made in reading one file. Whatever does not apply to its format is null.</summary>
public sealed record FileDescription(string Source, string Format)
{
    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    public Delimiter? Delimiter { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public int? HeaderRow { get; init; }

    /// <summary>"wide", "long", "own dates" (each series has its own), "dates across" or "vectors".</summary>
    public string Layout { get; init; } = "wide";

    public string? DateColumn { get; init; }

    public string? DateForm { get; init; }

    /// <summary>"oldest first", "newest first" or "unsorted".</summary>
    public string? RowOrder { get; init; }

    public int TitleRows { get; init; }

    public int NoteRows { get; init; }

    /// <summary>The choices that apply, in words.</summary>
    public IEnumerable<(string Label, string Text)> Facts()
    {
        (string Label, string? Text)[] facts =
        [
            ("Format", Format),
            ("Sheet", Sheet),
            ("Encoding", Encoding),
            ("Delimiter", Delimiter is { } delimiter ? OptionText.Name(delimiter) : null),
            ("Decimal mark", DecimalMark is { } mark ? OptionText.Name(mark) : null),
            ("Header", HeaderRow is { } row ? $"row {row}" : "none"),
            ("Layout", Layout),
            ("Dates", DateColumn is null ? "none" : $"column '{DateColumn}', {DateForm}, {RowOrder}"),
        ];
        return facts.Where(fact => fact.Text is not null).Select(fact => (fact.Label, fact.Text!));
    }
}

/// <param name="Problem">Why the column cannot be used; null if it can.</param>
public sealed record ColumnDescription(
    string Name, int Values, int Missing, double? Minimum, double? Maximum, string? Problem);

/// <param name="Row">The place in the table, from 1, after sorting.</param>
public sealed record PreviewRow(int Row, DateOnly? Date, IReadOnlyList<double?> Values);
