namespace EvtCluster.Contracts;

/// <summary>
/// A recurring run of one portfolio. The key is its name. Changes are recorded under the name in <c>by</c>.
/// </summary>
[Alias("evt.schedule-grain")]
public interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>Creates or changes the schedule. A schedule cannot be moved to another portfolio.</summary>
    [Alias("Put")]
    Task<Schedule> PutAsync(ScheduleDefinition definition, string by);

    /// <summary>The definition, with the last and next run.</summary>
    [Alias("Get")]
    Task<Schedule> GetAsync();

    /// <summary>Pauses or resumes it. Occurrences during a pause are not made up.</summary>
    [Alias("SetPaused")]
    Task<Schedule> SetPausedAsync(bool paused, string by);

    /// <summary>Adds one run now, paused or not.</summary>
    [Alias("RunNow")]
    Task<Schedule> RunNowAsync(string by);

    /// <summary>Removes the schedule. Its finished runs stay in the portfolio's history.</summary>
    [Alias("Delete")]
    Task DeleteAsync(string by);
}
