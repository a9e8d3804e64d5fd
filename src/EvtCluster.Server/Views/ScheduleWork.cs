using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Server.Views;

/// <summary>
/// What each run does beside its sweep, as the command and the form ask for it: a switch for each kind.
/// </summary>
internal static class ScheduleWork
{
    public static Flag Days { get; } = new(
        "days", "Where days of the month and of the week are both named: both must match, or either as in crontab.")
    {
        Choices = [.. Enum.GetValues<DayRule>().Select(OptionText.Name)],
    };

    public static IEnumerable<Flag> Flags => Optional.Select(
        kind => new Flag(kind.Verb, $"Also start a {kind.Descriptor.Noun} in each run.", IsSwitch: true));

    private static IEnumerable<JobPresentation> Optional => JobPresentation.All.Where(job => job.Kind != JobKind.Sweep);

    /// <summary>Beside a sweep of the next block's model, the kinds that can choose take that model too.</summary>
    public static ScheduleDefinition Added(ScheduleDefinition definition, IReadOnlyDictionary<string, string> flags)
    {
        foreach (var kind in Optional.Where(kind => Flag.IsOn(kind.Verb, flags.GetValueOrDefault(kind.Verb, "false"))))
        {
            var canChoose = kind.Descriptor.Flags.Any(flag => flag.Name == "filter");
            var isFiltered = canChoose && definition.Sweep?.Filter == true;
            definition = With(definition, JobRequest.Of(kind.Kind, isFiltered ? new() { ["filter"] = "true" } : []));
        }

        return definition;
    }

    // Two kinds have had fields of their own since release 0.1.0, which scripts read.
    private static ScheduleDefinition With(ScheduleDefinition definition, JobRequest job) => job.Kind switch
    {
        JobKind.Backtest => definition with { Backtest = job.Flags },
        JobKind.Calibration => definition with { Calibration = job.Flags },
        _ => definition with { Jobs = [.. definition.Jobs ?? [], job] },
    };
}
