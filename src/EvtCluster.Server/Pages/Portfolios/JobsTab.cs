using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Jobs;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>A portfolio's jobs, and the forms that start more.</summary>
internal static class JobsTab
{
    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet("/portfolios/{name}/jobs", ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);
        foreach (var kind in JobKinds.All)
        {
            pages.MapPost(PathOf("{name}", kind), StartAsync).Guarded(Role.Analyst, Subject.Portfolio);

            async Task<IResult> StartAsync(string name, HttpContext context, JobLauncher launcher)
            {
                var request = JobRequest.Of(kind.Kind, context.Request.Flags(kind.Flags));
                return Replies.GoTo($"/jobs/{(await launcher.StartAsync(name, request, context.Origin())).Id}");
            }
        }
    }

    /// <summary>A button that starts the job with its defaults, for those who may.</summary>
    public static Html Start(HttpContext context, string portfolio, JobKind kind) =>
        Start(context, portfolio, JobRequest.Of(kind));

    /// <summary>A button that starts the job with the request's flags, for those who may.</summary>
    public static Html Start(HttpContext context, string portfolio, JobRequest request)
    {
        var fields = (request.Flags ?? []).Select(flag => Forms.Hidden(flag.Key, flag.Value));
        var button = Html.Of($"<button>Start a {JobPresentation.TitleOf(request).ToLowerInvariant()}</button>");
        var form = context.Form(PathOf(portfolio, request.Kind.Descriptor()), Html.Join([.. fields, button]));
        return Html.If(context.MayChange(), form);
    }

    private static string PathOf(string portfolio, JobDescriptor kind) => $"/portfolios/{portfolio}/{kind.Collection}";

    private static async Task<IResult> ShowAsync(
        string name, HttpContext context, IGrainFactory grains, Listings listings)
    {
        var portfolio = await grains.GetGrain<IPortfolioGrain>(name).GetAsync();
        var page = await listings.JobsAsync(context.Caller(), Parts.PagingOf(context, 20), portfolio: name);
        var next = context.MayChange() ? "Start one below." : "Ask an analyst to start one.";
        var list = page.Items.Count == 0
            ? Parts.Empty($"No job has run on this portfolio. {next}")
            : Html.Join(JobPages.Table(page.Items), Parts.More(context, page));
        var forms = Html.Join(
            Page.Note(
                "An empty field takes the portfolio's own setting, or else the default. "
                + $"Its level is {Figures.Plain(portfolio.Headline.Level)}. Separate the items of a list with commas."),
            Html.Join(JobPresentation.All.Select(kind => Starter(context, name, kind))));
        return PortfolioPages.Show(
            context, name, "/jobs", Html.Join(Parts.Live("jobs", 3, list), Html.If(context.MayChange(), forms)));
    }

    private static Html Starter(HttpContext context, string portfolio, JobPresentation kind)
    {
        var flags = kind.Descriptor.Flags.ToLookup(flag => kind.UsualFlags.Contains(flag.Name));
        var fields = Html.Join(
            Row(flags[true]),
            Page.Folded("More options", Row(flags[false])),
            Forms.Submit($"Start the {kind.Descriptor.Noun}", "Starting…"));
        return Page.Section(
            kind.Title, Page.Note(kind.Purpose), context.Form(PathOf(portfolio, kind.Descriptor), fields));

        static Html Row(IEnumerable<Flag> flags) => Forms.Row(flags.Select(flag => Forms.Option(flag)));
    }
}
