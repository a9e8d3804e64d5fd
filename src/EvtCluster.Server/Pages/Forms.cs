using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Server.Access;

namespace EvtCluster.Server.Pages;

/// <summary>Writes forms, and reads what they send.</summary>
internal static class Forms
{
    /// <param name="shows">The id of the element that the answer replaces, for a form that stays on its page.</param>
    public static Html Form(this HttpContext context, string action, Html content, string? shows = null) => Html.Of($"""
        <form class="entry" method="post" action="{action}" enctype="multipart/form-data" data-shows="{shows}">{Token(context)}{content}</form>
        """);

    /// <param name="confirm">A question to ask first.</param>
    public static Html Button(this HttpContext context, string action, string label, string? confirm = null) =>
        Html.Of(
            $"""<form method="post" action="{action}" data-confirm="{confirm}">{Token(context)}<button>{label}</button></form>""");

    public static Html Submit(string label, string busy = "Working…") =>
        Html.Of($"""<button class="primary" data-busy="{busy}">{label}</button>""");

    public static Html Row(params IEnumerable<Html> fields) => Html.Of($"""<div class="fields">{fields}</div>""");

    public static Html Input(
        string name, string label, string? value = null, string? hint = null, bool required = false,
        string type = "text") => Html.Of(
        $"""<label>{label}<input type="{type}" name="{name}" value="{value}" placeholder="{hint}"{Html.If(required, Html.Of($" required"))}></label>""");

    public static Html Area(string name, string label, string text, string hint) =>
        Html.Of(
            $"""<label class="area">{label}<textarea name="{name}" rows="13" spellcheck="false" placeholder="{hint}">{text}</textarea></label>""");

    /// <summary>An empty choice stands for none, and is refused by the browser where one is required.</summary>
    public static Html Select(
        string name,
        string label,
        IEnumerable<string> choices,
        string? chosen = null,
        bool required = false) => Html.Of($"""
        <label>{label}<select name="{name}"{Html.If(required, Html.Of($" required"))}>{choices.Select(choice =>
            Html.Of($"""<option value="{choice}"{Html.If(choice == chosen, Html.Of($" selected"))}>{(choice.Length > 0 ? choice : "–")}</option>"""))}</select></label>
        """);

    public static IEnumerable<string> Choices<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(OptionText.Name);

    /// <summary>Null for a field that is absent or blank.</summary>
    public static string? Text(this HttpRequest request, string name) =>
        request.Form[name].ToString().Trim() is { Length: > 0 } text ? text : null;

    public static double? Number(this HttpRequest request, string name) =>
        request.Text(name) is { } text ? OptionText.Number(name, text) : null;

    /// <summary>The filled-in fields that are among the flags.</summary>
    public static Dictionary<string, string> Flags(this HttpRequest request, IEnumerable<Flag> flags) =>
        flags.Where(flag => request.Text(flag.Name) is not null)
            .ToDictionary(flag => flag.Name, flag => request.Text(flag.Name)!);

    private static Html Token(HttpContext context) =>
        Html.Of($"""<input type="hidden" name="{Sessions.TokenField}" value="{Sessions.FormToken(context)}">""");
}
