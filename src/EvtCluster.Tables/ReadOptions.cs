using System.Text.Json.Serialization;
using EvtCluster.Extremes;

namespace EvtCluster.Tables;

public enum Delimiter { Comma, Semicolon, Tab, Bar }

public enum DecimalMark { Point, Comma }

public enum DateOrder { Dmy, Mdy, Ymd }

/// <summary>Settles what a file leaves open. Whatever is null is worked out from the file, or asked for.</summary>
public sealed record ReadOptions
{
    public Delimiter? Delimiter { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>A name or code page number. A byte-order mark overrules it.</summary>
    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The row that names the columns, counted from 1, or 0 if there is none.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>The name of the column of dates, or "none".</summary>
    public string? DateColumn { get; init; }

    /// <summary>The column that names each row's asset in a long table, or "none".</summary>
    public string? AssetColumn { get; init; }

    /// <summary>The column to take from a long table, or from each asset's own file.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>Set by the host, never by the sender of a file.</summary>
    [JsonIgnore]
    public ReadLimits Limits { get; init; } = new();

    internal static IReadOnlyList<Flag> Flags { get; } =
    [
        new("delimiter", "comma, semicolon, tab or bar. Default: found from the file."),
        new("decimal", "point or comma: the decimal mark, where the file leaves it open."),
        new("date-order", "dmy, mdy or ymd, where the dates leave it open."),
        new("encoding", "The code page of a file that is not Unicode, such as windows-1250."),
        new("sheet", "The worksheet to read."),
        new("header-row", "The row that names the columns, from 1; 0 for none."),
        new("date-column", "The column of dates, or none."),
        new("asset-column", "The column of asset names in a long table, or none."),
        new("value-column", "The column to take from a long table, or from each asset's own file."),
    ];

    public static ReadOptions Parse(IReadOnlyDictionary<string, string> flags, ReadOptions? defaults = null) =>
        flags.Aggregate(defaults ?? new ReadOptions(), (options, flag) => options.With(flag.Key, flag.Value));

    private ReadOptions With(string flag, string text) => flag switch
    {
        "delimiter" => this with { Delimiter = DelimiterOf(text) },
        "decimal" =>
            this with { DecimalMark = OptionText.Choice<DecimalMark>(
                flag, text switch { "." => "point", "," => "comma", _ => text }) },
        "date-order" => this with { DateOrder = OptionText.Choice<DateOrder>(flag, text) },
        "encoding" => this with { Encoding = text },
        "sheet" => this with { Sheet = text },
        "header-row" => this with
        {
            HeaderRow = OptionText.Integer(flag, text) is >= 0 and var row
                ? row
                : throw new InputException(
                    $"`header-row` has {text}. Give a row number from 1, or 0 if there is no header."),
        },
        "date-column" => this with { DateColumn = text },
        "asset-column" => this with { AssetColumn = text },
        "value-column" => this with { ValueColumn = text },
        _ => throw new InputException(
            $"'{flag}' is not a reading option. Use: {string.Join(", ", Flags.Select(known => known.Name))}."),
    };

    private static Delimiter DelimiterOf(string text) =>
        text.Length == 1 && Formats.Delimiters.Of(text[0]) is { } delimiter
            ? delimiter
            : OptionText.Choice<Delimiter>("delimiter", text);
}
