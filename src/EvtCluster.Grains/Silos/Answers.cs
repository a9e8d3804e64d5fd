namespace EvtCluster.Grains.Silos;

/// <summary>
/// Recent answers. One asker's simultaneous requests share a computation, which stops when the last of them leaves.
/// Other askers share only the finished answer, or they would wait in the first one's line. A failure is not kept.
/// </summary>
internal sealed class Answers<T>(int capacity)
{
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, T> finished = [];
    private readonly Dictionary<(string Question, string Asker), Computation> running = [];

    /// <param name="compute">Must use the asker that it is given, who stays for as long as anyone waits.</param>
    public async Task<T> GetAsync(string question, Asker asker, Func<Asker, Task<T>> compute)
    {
        Computation computation;
        lock (gate)
        {
            if (finished.TryGetValue(question, out var known))
            {
                return known;
            }

            running.TryAdd((question, asker.Name), new Computation(asker.Name, compute));
            computation = running[(question, asker.Name)];
            computation.Waiters++;
        }

        try
        {
            return Keep(question, await computation.Answer.WaitAsync(asker.Cancellation));
        }
        finally
        {
            if (LeaveLast((question, asker.Name), computation))
            {
                computation.Dispose();
            }
        }
    }

    private T Keep(string question, T answer)
    {
        lock (gate)
        {
            if (finished.TryAdd(question, answer) && finished.Count > capacity)
            {
                finished.RemoveAt(0);
            }

            return answer;
        }
    }

    private bool LeaveLast((string, string) key, Computation computation)
    {
        lock (gate)
        {
            return --computation.Waiters == 0 && running.Remove(key);
        }
    }

    private sealed class Computation : IDisposable
    {
        private readonly CancellationTokenSource abandoned = new();
        private readonly Lazy<Task<T>> answer;

        public Computation(string asker, Func<Asker, Task<T>> compute) =>
            answer = new(() => compute(new Asker(asker, abandoned.Token)));

        public Task<T> Answer => answer.Value;

        public int Waiters { get; set; }

        // The source has no timer to free, and the work may still be reading its token.
        public void Dispose() => abandoned.Cancel();
    }
}
