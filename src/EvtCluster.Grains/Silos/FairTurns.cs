using EvtCluster.Contracts;

namespace EvtCluster.Grains.Silos;

/// <summary>
/// Lets so many computations run at once, and gives a free turn to the asker with the fewest. Running work cannot be
/// set aside, so an asker with none running never waits: it starts at once, beyond the capacity if need be.
/// </summary>
/// <param name="mostWaiting">For each asker, so that one that floods the line is the only one refused.</param>
internal sealed class FairTurns(Func<int> capacity, int mostWaiting = int.MaxValue)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Line> lines = [];
    private long tickets;

    public int Running { get; private set; }

    public async Task<T> RunAsync<T>(Asker asker, Func<Task<T>> work)
    {
        asker.Cancellation.ThrowIfCancellationRequested();
        var place = Join(asker.Name);
        try
        {
            await place.Value.Admitted.Task.WaitAsync(asker.Cancellation).ConfigureAwait(false);
            return await work().ConfigureAwait(false);
        }
        finally
        {
            Leave(asker.Name, place);
        }
    }

    private LinkedListNode<Ticket> Join(string name)
    {
        lock (gate)
        {
            var line = lines[name] = lines.GetValueOrDefault(name) ?? new Line();
            if (line.Waiting.Count >= mostWaiting)
            {
                throw new RefusalException(
                    Refusal.Busy, $"{mostWaiting} queries of '{name}' are already waiting. Try again shortly.");
            }

            var place = line.Waiting.AddLast(new Ticket(++tickets));
            Admit();
            return place;
        }
    }

    private void Leave(string name, LinkedListNode<Ticket> place)
    {
        lock (gate)
        {
            var line = lines[name];
            if (place.List is null)
            {
                line.Running--;
                Running--;
            }
            else
            {
                line.Waiting.Remove(place);
            }

            if (line is { Running: 0, Waiting.Count: 0 })
            {
                lines.Remove(name);
            }

            Admit();
        }
    }

    private void Admit()
    {
        while (NextLine() is { } line && (line.Running == 0 || Running < capacity()))
        {
            line.Waiting.First!.Value.Admitted.SetResult();
            line.Waiting.RemoveFirst();
            line.Running++;
            Running++;
        }
    }

    private Line? NextLine() => lines.Values
        .Where(line => line.Waiting.Count > 0)
        .MinBy(line => (line.Running, line.Waiting.First!.Value.Number));

    private sealed record Ticket(long Number)
    {
        public TaskCompletionSource Admitted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private sealed class Line
    {
        public int Running { get; set; }

        public LinkedList<Ticket> Waiting { get; } = [];
    }
}
