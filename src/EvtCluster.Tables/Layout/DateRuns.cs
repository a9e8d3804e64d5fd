using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>
/// Without a heading to say so, numbers are dates only if they all can be and, unless that is proof enough, move one
/// way in small steps.
/// </summary>
internal static class DateRuns
{
    private const int LongestSerialStep = 35;
    private const int LongestStep = 366;
    private const int Minute = 60_000;

    public static bool AreIn(List<Row> rows, int column)
    {
        if (rows.Count < 3 || DateForm.Of(rows, column) is not { } form)
        {
            return false;
        }

        var dates = rows.ConvertAll(row => form.ReadOwn(row[column]));
        return dates.TrueForAll(date => date.IsDate) && form switch
        {
            _ when form == DateForm.Digits8 => true,
            _ when form == DateForm.Serial =>
                AreSteady(dates, LongestSerialStep) && rows.TrueForAll(row => row[column].Length == 5),
            { IsEpoch: true } => AreSteady(dates, LongestStep) && KeepTime(dates),
            _ => AreSteady(dates, LongestStep),
        };
    }

    private static bool AreSteady(List<DateReadings> dates, int longest) => DateReadings.Steps(dates)
        .Any(steps => steps.Sum() != 0 && steps.All(step => step * Math.Sign(steps.Sum()) is var ahead
            && ahead >= 0 && ahead <= longest));

    // A population also runs into billions and grows steadily, but not by whole minutes or days.
    private static bool KeepTime(List<DateReadings> dates)
    {
        var times = dates.ConvertAll(date => date.Time!.Value.Milliseconds);
        return times.TrueForAll(time => time % Minute == 0)
            || (times.Count >= 10 && times.Max() - times.Min() <= 120 * Minute);
    }
}
