using System.Collections.Concurrent;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Logging.Abstractions;

namespace EvtCluster.Cluster.Tests;

public sealed class FollowUpTests(BothStores stores) : IClassFixture<BothStores>, IFollowUpHandler
{
    private readonly ConcurrentQueue<FollowUp> tries = new();
    private Func<FollowUp, Task> work = _ => Task.CompletedTask;

    string IFollowUpHandler.Kind => Kind;

    private string Kind { get; } = Guid.NewGuid().ToString();

    [Fact]
    public async Task Requests_that_wait_are_done_once_and_one_made_during_the_work_is_done_after_it()
    {
        var store = await stores.OfAsync(StoreEngine.Sqlite);
        Task AskAsync(int number) => store.CommitAsync(new Changes().FollowUp(Kind, "book", payload: number));
        await AskAsync(1);
        await AskAsync(2);
        work = asked => asked.PayloadAs<int>() == 2 ? AskAsync(3) : Task.CompletedTask;

        await RunUntilPendingAsync(store, []);

        Assert.Equal([2, 3], tries.Select(asked => asked.PayloadAs<int>()));
    }

    [Fact]
    public async Task Work_that_fails_is_tried_until_it_is_done()
    {
        var store = await stores.OfAsync(StoreEngine.Sqlite);
        await store.CommitAsync(new Changes().FollowUp(Kind, "book"));
        work = asked => asked.Failures < 2 ? throw new TimeoutException() : Task.CompletedTask;

        await RunUntilPendingAsync(store, []);

        Assert.Equal([0, 1, 2], tries.Select(asked => asked.Failures));
    }

    [Fact]
    public async Task Work_that_hangs_delays_no_other_and_is_taken_up_again_after_a_stop()
    {
        var store = await stores.OfAsync(StoreEngine.Sqlite);
        await store.CommitAsync(new Changes()
            .FollowUp(Kind, "hanging").FollowUp(Kind, "quick").FollowUp(Kind, "later", after: TimeSpan.FromDays(1)));
        work = asked => asked.Subject == "hanging" ? new TaskCompletionSource().Task : Task.CompletedTask;

        await RunUntilPendingAsync(store, ["hanging", "later"]);
        work = _ => Task.CompletedTask;
        await RunUntilPendingAsync(store, ["later"]);

        Assert.Equal(["hanging", "hanging", "quick"], tries.Select(asked => asked.Subject).Order());
    }

    TimeSpan IFollowUpHandler.PauseAfter(int failures) => TimeSpan.FromMilliseconds(10);

    Task IFollowUpHandler.RunAsync(FollowUp asked, CancellationToken cancellation)
    {
        tries.Enqueue(asked);
        return work(asked);
    }

    private async Task RunUntilPendingAsync(DocumentStore store, string[] subjects)
    {
        using var stop = new CancellationTokenSource();
        var running = new FollowUpQueue(this, store, NullLogger.Instance).RunAsync(stop.Token);
        await Eventually.ReadAsync(() => store.PendingAsync(Kind), pending => pending.SetEquals(subjects));
        await stop.CancelAsync();
        await running;
    }
}
