using System.Globalization;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Cells;

/// <summary>Gathers years or scenarios, which order the rows and line assets up without being dates.</summary>
/// <param name="areNames">The cells are names, which count in the order in which they first appear.</param>
internal sealed class CounterColumn(int column, bool areNames)
{
    // Fine enough for years with a fraction to tell days apart.
    private const double StepsInOne = 1000;
    private readonly Dictionary<string, int> places = [];
    private readonly List<int> keys = [];

    public void Add(Row row)
    {
        if (areNames)
        {
            var name = row[column].ToString();
            places.TryAdd(name, places.Count);
            keys.Add(places[name]);
            return;
        }

        // A cell that is no number, such as 1999*, stays beside the row above it.
        var isNumber = double.TryParse(row[column], NumberStyles.Float, CultureInfo.InvariantCulture, out var count);
        keys.Add(isNumber ? (int)Math.Round(count * StepsInOne) : keys.LastOrDefault());
    }

    public int[] Finish() => [.. keys];
}
