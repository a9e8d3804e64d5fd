using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Server.Hosting;
using EvtCluster.Server.Views;
using Microsoft.AspNetCore.Http.Extensions;

namespace EvtCluster.Server.Pages;

/// <summary>Small pieces that many pages have.</summary>
internal static class Parts
{
    public static Html Dash { get; } = Html.Text("–");

    public static Html Link(string path, string text) => Html.Of($"""<a href="{path}">{text}</a>""");

    public static Html LinkButton(string path, string text) =>
        Html.Of($"""<a class="button" href="{path}">{text}</a>""");

    /// <summary>A button that saves what the browser would otherwise show.</summary>
    public static Html Download(string path, string file, string text) =>
        Html.Of($"""<a class="button" download="{file}" href="{path}">{text}</a>""");

    public static Html DatasetLink(string name) => Link($"/data/{name}", name);

    public static Html PortfolioLink(string name) => Link($"/portfolios/{name}", name);

    public static Html JobLink(Job job) => Link($"/jobs/{job.Id}", $"{job.Kind} {job.Id[..8]}");

    public static string When(DateTimeOffset? time) =>
        time is { } known ? FormattableString.Invariant($"{known.UtcDateTime:yyyy-MM-dd HH:mm} UTC") : "–";

    public static Html Time(DateTimeOffset? time) => Html.Of($"<time>{When(time)}</time>");

    public static Html Badge(string? word) => word is null ? Dash : Marks.Badge(word);

    public static Html Badge(AlertKind kind) => Badge(NameOf(kind));

    public static Html Badges(IEnumerable<Alert> alerts) => Html.Join(NamesOf(alerts).Select(Badge));

    public static string NameOf(AlertKind kind) => OptionText.Name(kind).Replace('-', ' ');

    /// <summary>The kinds among the alerts, the most urgent first.</summary>
    public static IEnumerable<string> NamesOf(IEnumerable<Alert> alerts) =>
        alerts.Select(alert => alert.Kind).Distinct().OrderBy(Urgency).Select(NameOf);

    /// <summary>The lower, the sooner someone should look.</summary>
    public static int Urgency(AlertKind kind) =>
        Array.IndexOf([AlertKind.Breach, AlertKind.Failure, AlertKind.Warning, AlertKind.StaleData], kind);

    public static Html Meter(double share, string text) => Marks.Meter(share, text, share > 1 ? "breached" : "kept");

    public static Html Empty(string what, Html next = default) =>
        Html.Of($"""<div class="empty">{Page.Paragraph(what)}{next}</div>""");

    /// <summary>
    /// The script reloads this part every so many seconds, for as long as its new form still asks for that.
    /// </summary>
    public static Html Live(string id, int? seconds, Html content) =>
        Html.Of($"""<div id="{id}" data-reload="{seconds}">{content}</div>""");

    public static Html Filter(string label) =>
        Html.Of($"""<label class="filter">{label}<input type="search" data-filter></label>""");

    public static Html Words(IEnumerable<string> header, IEnumerable<IEnumerable<Html>> rows, string? caption = null) =>
        Figures.Table(header, rows, caption, style: "words");

    public static Paging PagingOf(HttpContext context, int size = ServiceLimits.PageSize) =>
        new(context.Request.Query["after"], size);

    public static Html More<T>(HttpContext context, Paged<T> page) => page.Next is { } next
        ? Html.Of($"<p>{Link($"{context.Request.Path}{new QueryBuilder { { "after", next } }}", "Next page")}</p>")
        : Html.Empty;
}
