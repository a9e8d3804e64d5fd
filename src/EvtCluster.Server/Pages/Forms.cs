using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;

namespace EvtCluster.Server.Pages;

/// <summary>Writes forms, and reads what they send.</summary>
internal static class Forms
{
    /// <param name="shows">The id of the element that the answer replaces, for a form that stays on its page.</param>
    /// <param name="etag">
    /// That of what the form edits. It is sent back as If-Match, and after a conflict the script keeps what was typed.
    /// </param>
    public static Html Form(
        this HttpContext context, string action, Html content, string? shows = null, string? etag = null) =>
        Html.Of($"""
        <form class="entry" method="post" action="{action}" enctype="multipart/form-data" data-shows="{shows}">
        {Conditions(context, etag)}{content}</form>
        """);

    /// <summary>A form that only chooses what a page shows, and keeps its choice in the page's address.</summary>
    public static Html Chooser(string action, string button, params IEnumerable<Html> fields) =>
        Html.Of($"""<form class="chooser" method="get" action="{action}">{fields}<button>{button}</button></form>""");

    /// <param name="confirm">A question to ask first.</param>
    /// <param name="etag">That of what the button changes.</param>
    public static Html Button(
        this HttpContext context, string action, string label, string? confirm = null, string? etag = null) =>
        Html.Of($"""
        <form method="post" action="{action}" data-confirm="{confirm}">
        {Conditions(context, etag)}<button>{label}</button></form>
        """);

    public static Html Submit(string label, string busy = "Working…") =>
        Html.Of($"""<button class="primary" data-busy="{busy}">{label}</button>""");

    /// <summary>A further button of a form, which sends the same fields to another route.</summary>
    /// <param name="confirm">A question to ask first.</param>
    public static Html SubmitTo(string action, string label, string? confirm = null) => Html.Of($"""
        <button class="primary" formaction="{action}" data-busy="Saving…" data-confirm="{confirm}">{label}</button>
        """);

    public static Html Row(params IEnumerable<Html> fields) => Html.Of($"""<div class="fields">{fields}</div>""");

    public static Html Hidden(string name, string? value) =>
        Html.Of($"""<input type="hidden" name="{name}" value="{value}">""");

    public static Html Input(
        string name,
        string label,
        string? value = null,
        string? hint = null,
        bool required = false,
        string type = "text") =>
        Html.Of($"""
            <label>{label}<input type="{type}" name="{name}" value="{value}" placeholder="{hint}"
            {Attribute("required", required)}></label>
            """);

    /// <summary>It is sent as <c>true</c>, or not at all.</summary>
    public static Html Check(string name, string label, bool isChecked = false) => Html.Of($"""
        <label class="check">{label}<input type="checkbox" name="{name}" value="true"
        {Attribute("checked", isChecked)}></label>
        """);

    public static Html Area(string name, string label, string text, string hint, int rows = 13) => Html.Of($"""
        <label class="area">{label}<textarea name="{name}" rows="{rows}" spellcheck="false"
        placeholder="{hint}">{text}</textarea></label>
        """);

    /// <summary>An empty choice stands for none, and is refused by the browser where one is required.</summary>
    public static Html Select(
        string name, string label, IEnumerable<string> choices, string? chosen = null, bool required = false)
    {
        var options = choices.Select(choice => Html.Of($"""
            <option value="{choice}" {Attribute("selected", choice == chosen)}>{(choice == "" ? "–" : choice)}</option>
            """));
        return Html.Of($"""
            <label>{label}<select name="{name}" {Attribute("required", required)}>{options}</select></label>
            """);
    }

    /// <summary>The field of a declared option, labelled as messages on a page name it, above its help.</summary>
    public static Html Option(Flag flag, string? value = null)
    {
        var label = Capitalised(flag.Name.Replace('-', ' '));
        var field = flag switch
        {
            { IsSwitch: true } => Check(flag.Name, label, value == "true"),
            { Choices.Count: > 0 } => Select(flag.Name, label, ["", .. flag.Choices], value),
            { Value: FlagValue.Repeated } => Area(flag.Name, label, value ?? "", "One on each line", rows: 2),
            _ => Input(flag.Name, label, value),
        };
        return Html.Of($"""<div class="option">{field}<small>{Page.Worded(flag.Help)}</small></div>""");
    }

    public static string Capitalised(string label) => char.ToUpperInvariant(label[0]) + label[1..];

    public static IEnumerable<string> Choices<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(OptionText.Name);

    /// <summary>Null for a field that is absent or blank.</summary>
    public static string? Text(this HttpRequest request, string name) =>
        request.Form[name].ToString().Trim() is { Length: > 0 } text ? text : null;

    public static double? Number(this HttpRequest request, string name) =>
        request.Text(name) is { } text ? OptionText.Number(name, text) : null;

    /// <summary>A sum of money or a quantity, which may be written as the pages write it: 560,000.</summary>
    /// <param name="label">What the field is called on the page.</param>
    public static double? Amount(this HttpRequest request, string name, string label) =>
        request.Text(name) is { } text ? TypedAmount.Parse(label, text) : null;

    /// <summary>A fraction, which may be written as a percentage.</summary>
    /// <param name="label">What the field is called on the page.</param>
    public static double? Share(this HttpRequest request, string name, string label) =>
        request.Text(name) is { } text ? TypedAmount.ParseShare(label, text) : null;

    public static DateOnly? Day(this HttpRequest request, string name) =>
        request.Text(name) is { } text ? OptionText.Date(name, text) : null;

    /// <summary>
    /// What a <see cref="Chooser"/> put in the page's address; null for a field that is absent or blank.
    /// </summary>
    public static string? Chosen(this HttpRequest request, string name) =>
        request.Query[name].ToString().Trim() is { Length: > 0 } text ? text : null;

    public static DateOnly? ChosenDay(this HttpRequest request, string name) =>
        request.Chosen(name) is { } text ? OptionText.Date(name, text) : null;

    /// <summary>The filled-in fields that are among the flags.</summary>
    public static Dictionary<string, string> Flags(this HttpRequest request, IEnumerable<Flag> flags) => flags
        .Where(flag => request.Text(flag.Name) is not null)
        .ToDictionary(flag => flag.Name, flag => request.Text(flag.Name)!.ReplaceLineEndings("\n"));

    private static Html Attribute(string name, bool isSet) => Html.If(isSet, Html.Text(name));

    private static Html Conditions(HttpContext context, string? etag) => Html.Join(
        Hidden(Sessions.TokenField, Sessions.FormToken(context)),
        Html.If(etag is not null, Hidden(Preconditions.FormField, etag)));
}
