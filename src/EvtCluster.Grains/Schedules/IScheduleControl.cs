using EvtCluster.Contracts;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Schedules;

/// <summary>The schedule grain as the web server, jobs and portfolios see it.</summary>
[Alias("evt.schedule-control")]
internal interface IScheduleControl : IGrainWithStringKey
{
    [Alias("PutIf"), ResponseTimeout("00:02:00")]
    Task<Schedule> PutAsync(ScheduleDefinition definition, WriteConditions conditions);

    [Alias("SetPausedIf")]
    Task<Schedule> SetPausedAsync(bool paused, WriteConditions conditions);

    [Alias("RunNowIf")]
    Task<Schedule> RunNowAsync(WriteConditions conditions);

    [Alias("DeleteIf")]
    Task DeleteAsync(WriteConditions conditions);

    /// <summary>Removes the schedule if it is still there, and still this portfolio's.</summary>
    [Alias("Erase")]
    Task EraseAsync(string portfolio, string by);

    /// <summary>Starts whatever is due and ends whatever has finished, in the background.</summary>
    [Alias("Advance")]
    Task AdvanceAsync();
}
