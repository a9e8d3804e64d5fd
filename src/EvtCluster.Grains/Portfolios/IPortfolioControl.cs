using EvtCluster.Contracts;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The portfolio grain as datasets, schedules and the web server see it.</summary>
[Alias("evt.portfolio-control")]
internal interface IPortfolioControl : IGrainWithStringKey
{
    /// <summary>
    /// The risk under the portfolio's own options, with these flags of <c>evt risk</c> laid over them.
    /// </summary>
    /// <param name="positions">Other positions to answer for, if any.</param>
    [Alias("AskRisk"), ResponseTimeout("00:02:00")]
    Task<PortfolioRisk> AskRiskAsync(
        [Immutable] Dictionary<string, string> flags, Dictionary<string, double>? positions);

    /// <summary>Whether it is on the dataset, or is being fitted to it.</summary>
    [Alias("Uses")]
    Task<bool> UsesAsync(string dataset);

    /// <summary>Refits in the background if the dataset has a newer version.</summary>
    [Alias("FollowData")]
    Task FollowDataAsync();

    /// <summary>Refuses a schedule whose jobs could not start.</summary>
    [Alias("Check")]
    Task CheckAsync(ScheduleDefinition schedule);

    /// <summary>Adds a run whose jobs have ended to the history. Repeating it gives the same run.</summary>
    [Alias("EndRun"), ResponseTimeout("00:02:00")]
    Task<PortfolioRun> EndRunAsync(PortfolioRun run);
}
