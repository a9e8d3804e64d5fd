namespace EvtCluster.Extremes.Dependence;

/// <summary>Lets an options record offer the options of one that it holds, without declaring them again.</summary>
internal static class NestedOptions
{
    public static OptionTable<T> Include<T, TPart>(
        this OptionTable<T> table, OptionTable<TPart> part, Func<T, TPart> get, Func<T, TPart, T> set)
    {
        foreach (var flag in part)
        {
            table.Add(flag, (record, text) =>
                set(record, part.ReadOwn(new Dictionary<string, string> { [flag.Name] = text }, get(record))));
        }

        return table;
    }
}
