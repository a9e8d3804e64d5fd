using EvtCluster.Contracts;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The portfolio grain as datasets, schedules, follow-ups and the web server see it.</summary>
[Alias("evt.portfolio-control")]
internal interface IPortfolioControl : IGrainWithStringKey
{
    private const string FittingTime = "00:15:00";

    /// <summary>Returns once the new book is fitted. If it cannot be, or a condition fails, nothing changes.</summary>
    [Alias("Edit"), ResponseTimeout(FittingTime)]
    Task<Portfolio> EditAsync(PortfolioEdit edit, WriteConditions conditions);

    [Alias("Remove"), ResponseTimeout(FittingTime)]
    Task RemoveAsync(WriteConditions conditions);

    /// <summary>Adds to an open alert's history that someone knows of it.</summary>
    [Alias("Acknowledge")]
    Task<Alert> AcknowledgeAsync(string alert, string? comment, WriteConditions conditions);

    /// <summary>What is stored. It asks nothing of the store or of another grain.</summary>
    [Alias("GetState")]
    Task<PortfolioState> GetStateAsync();

    /// <summary>What queries start from.</summary>
    [Alias("GetStanding")]
    Task<PortfolioStanding> GetStandingAsync();

    /// <summary>Whether it is on the dataset, or is being fitted to it.</summary>
    [Alias("Uses")]
    Task<bool> UsesAsync(string dataset);

    /// <summary>
    /// From now on the roll-up is refitted after each change here, and keeps this from being deleted.
    /// </summary>
    [Alias("Join")]
    Task<PortfolioState> JoinAsync(string rollUp);

    [Alias("Leave")]
    Task LeaveAsync(string rollUp);

    /// <summary>Whether it is a roll-up that holds the portfolio, or is being fitted as one.</summary>
    [Alias("Holds")]
    Task<bool> HoldsAsync(string member);

    /// <summary>Returns once it has caught up with its data, or has stored why it cannot.</summary>
    [Alias("FollowData"), ResponseTimeout(FittingTime)]
    Task FollowDataAsync();

    /// <summary>Stores any alert that the passing of time has raised.</summary>
    [Alias("ReviewAlerts")]
    Task ReviewAlertsAsync();

    /// <summary>Completes a deletion that was cut short.</summary>
    [Alias("FinishRemoval"), ResponseTimeout(FittingTime)]
    Task FinishRemovalAsync();

    /// <summary>Adds a run whose jobs have ended to the history. Repeating it gives the same run.</summary>
    [Alias("EndRun"), ResponseTimeout(FittingTime)]
    Task<PortfolioRun> EndRunAsync(PortfolioRun run);
}
