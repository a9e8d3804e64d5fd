using System.Globalization;

namespace EvtCluster.Reports;

/// <summary>One value of a table: how people read it, and the number or date behind that for a workbook.</summary>
public sealed record Entry
{
    private Entry(string text) => Text = text;

    public static Entry None { get; } = new("–");

    public string Text { get; }

    public double? Number { get; private init; }

    public DateOnly? Date { get; private init; }

    /// <summary>
    /// The spreadsheet number format that shows <see cref="Number"/> much as <see cref="Text"/> does.
    /// </summary>
    public string Format { get; private init; } = "General";

    /// <summary>What a page shows in place of the text, such as a link or a meter.</summary>
    public Html Markup { get; init; }

    public static implicit operator Entry(string? text) => FromString(text);

    public static Entry FromString(string? text) => text is null ? None : new(text);

    /// <param name="missing">What null stands for.</param>
    public static Entry Amount(double? amount, string missing = "–") =>
        Of(Figures.Amount(amount, missing), amount, Math.Abs(amount ?? 0) is 0 or >= 1000 ? "#,##0" : "General");

    /// <summary>An amount with its sign, which is how a change reads.</summary>
    public static Entry Change(double? amount) => Amount(amount) is var plain && amount > 0
        ? Of($"+{plain.Text}", amount, plain.Format)
        : plain;

    /// <summary>A change in a figure, which shows no decimals where the figure shows none.</summary>
    public static Entry Change(double? amount, double? figure) => Math.Abs(figure ?? 0) >= 1000 && amount is { } known
        ? Of(known.ToString("+#,0;-#,0;0", CultureInfo.InvariantCulture), known, "#,##0")
        : Change(amount);

    /// <summary>A chosen value or a count, without padding zeros.</summary>
    public static Entry Plain(double? value) => value is { } known ? Of(Figures.Plain(known), known, "General") : None;

    public static Entry Level(double level) => Of(Figures.Percent(level), level, "0.0##%");

    public static Entry Share(double? share, int decimals = 1) =>
        Of(Figures.Percent(share, decimals), share, decimals == 0 ? "0%" : "0.0%");

    /// <summary>How much larger a figure is than its base.</summary>
    public static Entry Rise(double? from, double? to) =>
        Of(Figures.Rise(from, to), from > 0 ? (to / from) - 1 : null, "+0.0%;-0.0%;0.0%");

    public static Entry Day(DateOnly? date) => date is { } day
        ? new(day.ToString("O", CultureInfo.InvariantCulture)) { Date = day, Markup = Html.Of($"<time>{day:O}</time>") }
        : None;

    public static Entry Badge(string? state) => state is null ? None : new(state) { Markup = Marks.Badge(state) };

    /// <summary>The figure as text with a remark that must never be parted from it, such as its horizon.</summary>
    public Entry With(string remark) =>
        new($"{Text} ({remark})") { Markup = Html.Of($"""{Text}<small class="remark">{remark}</small>""") };

    public Html ToHtml() => Markup.IsEmpty ? Html.Text(Text) : Markup;

    private static Entry Of(string text, double? number, string format) =>
        new(text) { Number = number is { } known && double.IsFinite(known) ? known : null, Format = format };
}
