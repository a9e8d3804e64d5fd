namespace EvtCluster.Grains.Silos;

/// <summary>
/// One grain's recent answers. Callers that ask at once share one computation, and a failed one is not kept.
/// </summary>
internal sealed class Answers<T>(int capacity)
{
    private readonly OrderedDictionary<string, Task<T>> kept = [];

    public Task<T> GetAsync(string question, Func<Task<T>> compute)
    {
        if (kept.TryGetValue(question, out var known) && !known.IsFaulted)
        {
            return known;
        }

        if (kept.Count >= capacity)
        {
            kept.RemoveAt(0);
        }

        return kept[question] = compute();
    }
}
