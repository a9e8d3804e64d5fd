using EvtCluster.Contracts;
using EvtCluster.Grains.Silos;

namespace EvtCluster.Cluster.Tests;

/// <summary>How threads and answers are shared among keys. No cluster is needed.</summary>
public sealed class JobSharingTests
{
    private static readonly Asker Greedy = new("greedy", CancellationToken.None);
    private static readonly Asker Modest = new("modest", CancellationToken.None);

    [Fact]
    public async Task A_key_with_nothing_running_is_answered_while_another_holds_every_turn()
    {
        var turns = new FairTurns(() => 2);
        var never = new TaskCompletionSource<int>();
        var held = Enumerable.Range(0, 10).Select(_ => turns.RunAsync(Greedy, () => never.Task)).ToArray();

        Assert.Equal(7, await turns.RunAsync(Modest, () => Task.FromResult(7)));

        Assert.Equal(2, turns.Running);
        never.SetResult(0);
        await Task.WhenAll(held);
        Assert.Equal(0, turns.Running);
    }

    [Fact]
    public async Task A_free_turn_goes_to_the_key_with_the_fewest_though_another_asked_first()
    {
        var turns = new FairTurns(() => 4);
        var (first, never) = (new TaskCompletionSource<int>(), new TaskCompletionSource<int>());
        var next = new TaskCompletionSource<string>();
        _ = turns.RunAsync(Modest, () => never.Task);
        _ = turns.RunAsync(Greedy, () => first.Task);
        _ = turns.RunAsync(Greedy, () => never.Task);
        _ = turns.RunAsync(Greedy, () => never.Task);
        foreach (var asker in new[] { Greedy, Modest })
        {
            _ = turns.RunAsync(asker, () => Task.FromResult(next.TrySetResult(asker.Name)));
        }

        first.SetResult(0);

        Assert.Equal(Modest.Name, await next.Task);
    }

    [Fact]
    public async Task A_full_line_refuses_only_its_own_key_and_has_room_again_when_a_caller_leaves()
    {
        var turns = new FairTurns(() => 1, mostWaiting: 1);
        var release = new TaskCompletionSource<int>();
        using var leaving = new CancellationTokenSource();
        var running = turns.RunAsync(Greedy, () => release.Task);
        var abandoned = turns.RunAsync<int>(
            Greedy with { Cancellation = leaving.Token }, () => throw new InvalidOperationException("It was run."));

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => turns.RunAsync(Greedy, () => release.Task));
        Assert.Equal(Refusal.Busy, refusal.Reason);
        Assert.Equal(1, await turns.RunAsync(Modest, () => Task.FromResult(1)));

        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
        var admitted = turns.RunAsync(Greedy, () => Task.FromResult(2));
        release.SetResult(3);
        Assert.Equal((3, 2), (await running, await admitted));
    }

    [Fact]
    public async Task A_shared_answer_is_computed_until_its_last_caller_leaves_and_then_afresh()
    {
        var answers = new Answers<int>(capacity: 4);
        List<CancellationToken> computations = [];
        using CancellationTokenSource one = new(), other = new();
        var first = answers.GetAsync("risk", Greedy with { Cancellation = one.Token }, EndlessAsync);
        var second = answers.GetAsync("risk", Greedy with { Cancellation = other.Token }, EndlessAsync);

        await one.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        Assert.False(Assert.Single(computations).IsCancellationRequested);

        await other.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => second);
        Assert.True(Assert.Single(computations).IsCancellationRequested);
        Assert.Equal(5, await answers.GetAsync("risk", Greedy, _ => Task.FromResult(5)));

        async Task<int> EndlessAsync(Asker shared)
        {
            computations.Add(shared.Cancellation);
            await Task.Delay(Timeout.Infinite, shared.Cancellation);
            return 0;
        }
    }

    [Fact]
    public async Task Keys_share_a_finished_answer_but_never_wait_for_each_others()
    {
        var answers = new Answers<int>(capacity: 4);
        _ = answers.GetAsync("risk", Greedy, _ => new TaskCompletionSource<int>().Task);

        Assert.Equal(1, await answers.GetAsync("risk", Modest, _ => Task.FromResult(1)));
        Assert.Equal(1, await answers.GetAsync("risk", Greedy, _ => Task.FromResult(2)));
    }
}
