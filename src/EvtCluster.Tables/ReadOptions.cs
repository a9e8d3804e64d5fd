using System.Text.Json.Serialization;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables;

public enum Delimiter { Comma, Semicolon, Tab, Bar, Space }

public enum DecimalMark { Point, Comma }

public enum DateOrder { Dmy, Mdy, Ymd }

/// <summary>How the rows of one date become one row.</summary>
public enum SameDayRule { Last, Sum }

/// <summary>Settles what a file leaves open. Whatever is null is worked out from the file, or asked for.</summary>
public sealed record ReadOptions
{
    public Delimiter? Delimiter { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>A name or code page number. A byte-order mark overrules it.</summary>
    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Which of several tables, one under another, to read, counted from 1.</summary>
    public int? Table { get; init; }

    /// <summary>The row that names the columns, counted from 1, or 0 if there is none.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>The name of the column of dates, or "none".</summary>
    public string? DateColumn { get; init; }

    /// <summary>The column that names each row's asset in a long table, or "none".</summary>
    public string? AssetColumn { get; init; }

    /// <summary>The column to take from a long table or an asset's own file, or the field under each ticker.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>Only the rows that meet these are read.</summary>
    public IReadOnlyList<RowCondition> Where { get; init; } = [];

    /// <summary>Numbers or words that stand for a missing value.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Numbers without a percent sign are percentages too.</summary>
    public bool Percent { get; init; }

    /// <summary>The cells are running totals, whose changes are wanted.</summary>
    public bool Cumulative { get; init; }

    public IReadOnlyList<DayOfWeek> SkipDays { get; init; } = [];

    /// <summary>Null keeps every row.</summary>
    public SameDayRule? SameDay { get; init; }

    /// <summary>The zone whose dates are wanted, for rows that are stamped with a time.</summary>
    [JsonIgnore]
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Set by the host, never by the sender of a file.</summary>
    [JsonIgnore]
    public ReadLimits Limits { get; init; } = new();

    internal static OptionTable<ReadOptions> Flags { get; } = new OptionTable<ReadOptions>()
        .Text(
            "delimiter",
            "comma, semicolon, tab, bar or space. Default: found from the file.",
            (options, text) => options with { Delimiter = DelimiterOf(text) })
        .Text(
            "decimal",
            "point or comma: the decimal mark, where the file leaves it open.",
            (options, text) => options with { DecimalMark = MarkOf(text) })
        .Choice<DateOrder>(
            "date-order",
            "dmy, mdy or ymd, where the dates leave it open.",
            (options, order) => options with { DateOrder = order })
        .Text(
            "encoding",
            "The code page of a file that is not Unicode, such as windows-1250.",
            (options, name) => options with { Encoding = name })
        .Text("sheet", "The worksheet to read.", (options, name) => options with { Sheet = name })
        .Integer(
            "table",
            "Which of several tables in the file to read, from 1.",
            (options, number) => options with { Table = AtLeast(1, number, "table", "the table's number, from 1") })
        .Integer(
            "header-row",
            "The row that names the columns, from 1; 0 for none.",
            (options, row) => options with { HeaderRow = AtLeast(0, row, "header-row", "a row from 1, or 0 for none") })
        .Text("date-column", "The column of dates, or none.", (options, name) => options with { DateColumn = name })
        .Text(
            "asset-column",
            "The column of asset names in a long table, or none.",
            (options, name) => options with { AssetColumn = name })
        .Text(
            "value-column",
            "The column to take from a long table or each asset's own file, or the field under each ticker.",
            (options, name) => options with { ValueColumn = name })
        .Repeated(
            "where",
            "COLUMN=VALUE: read only these rows. May be repeated, or separated by commas.",
            (options, texts) => options with { Where = RowCondition.Parse("where", texts) })
        .Repeated(
            "missing",
            "Numbers or words that stand for a missing value, such as -99.99,-999.",
            (options, texts) => options with { Missing = Items(texts) })
        .Switch("percent", "The numbers are percentages: 1 is 0.01.", (options, on) => options with { Percent = on })
        .Switch(
            "cumulative",
            "The cells are running totals: take their changes.",
            (options, on) => options with { Cumulative = on })
        .Text(
            "skip-days",
            "Days of the week to leave out, such as sat,sun.",
            (options, text) => options with { SkipDays = Array.ConvertAll(Items([text]), WeekdayOf) })
        .Choice<SameDayRule>(
            "same-day",
            "last or sum: make one row of the rows of each date.",
            (options, rule) => options with { SameDay = rule })
        .Text(
            "time-zone",
            "The zone whose dates to use for rows stamped in UTC, such as America/New_York or -05:00.",
            (options, name) => options with { TimeZone = TimeText.Zone(name) });

    public static ReadOptions Parse(IReadOnlyDictionary<string, string> flags, ReadOptions? defaults = null) =>
        Flags.Read(flags, defaults ?? new ReadOptions());

    private static string[] Items(string[] texts) =>
        [.. texts.SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries)).Where(item => item.Length > 0)];

    private static int AtLeast(int least, int number, string option, string wanted) =>
        number >= least ? number : throw new InputException($"`{option}` has {number}. Give {wanted}.");

    private static Delimiter DelimiterOf(string text) => text is [var letter] && Delimiters.Of(letter) is { } delimiter
        ? delimiter
        : OptionText.Choice<Delimiter>("delimiter", text);

    private static DecimalMark MarkOf(string text) =>
        OptionText.Choice<DecimalMark>("decimal", text switch { "." => "point", "," => "comma", _ => text });

    private static DayOfWeek WeekdayOf(string text) => Enum.GetValues<DayOfWeek>()
        .Where(day => day.ToString().StartsWith(text, StringComparison.OrdinalIgnoreCase)).ToList() is [var only]
        ? only
        : throw new InputException($"`skip-days` has {Wording.Quote(text)}. Give days of the week, such as sat,sun.");
}
