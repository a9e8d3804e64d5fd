using EvtCluster.Storage.Documents;

namespace EvtCluster.Cluster.Tests;

public sealed class TransactionTests(BothStores stores) : IClassFixture<BothStores>
{
    private static readonly DocumentKind<Note> Parents = new("parent");
    private static readonly DocumentKind<Note> Children = new("child");

    [Theory]
    [InlineData(StoreEngine.Sqlite)]
    [InlineData(StoreEngine.Postgres)]
    public async Task A_write_whose_condition_fails_changes_nothing(StoreEngine engine)
    {
        var store = await stores.OfAsync(engine);
        await store.CommitAsync(new Changes().Add(Parents, "held", new Note("first")));
        Changes AddChild() => new Changes().Add(Children, "unborn", new Note(""));

        await Assert.ThrowsAsync<KeyNotFoundException>(
            () => store.CommitAsync(AddChild().RequireExists(Parents, "absent", () => new KeyNotFoundException())));
        await Assert.ThrowsAsync<StaleRevisionException>(
            () => store.CommitAsync(AddChild().Replace(Parents, "held", new Note("second"), revision: 7)));
        await Assert.ThrowsAsync<StaleRevisionException>(
            () => store.CommitAsync(AddChild().Remove(Parents, "held", revision: 7)));

        Assert.Null(await store.FindAsync(Children, "unborn"));
        Assert.Equal("first", (await store.FindAsync(Parents, "held"))?.Value.Text);
    }

    [Theory]
    [InlineData(StoreEngine.Sqlite)]
    [InlineData(StoreEngine.Postgres)]
    public async Task What_is_added_while_its_parent_is_removed_goes_with_it(StoreEngine engine)
    {
        var store = await stores.OfAsync(engine);
        using var parent = new OwnDocument<Note>(store, Parents, "doomed");
        await parent.UpdateAsync((_, _) => new Note(""));
        var removal = Task.CompletedTask;

        await store.CommitAsync(new Changes()
            .RequireExists(Parents, "doomed", () => new KeyNotFoundException())
            .AddEach(Children, ChildAddedLate(), owner: "doomed"));
        await removal;

        Assert.Empty(await store.ListAsync(Children, new() { Owners = ["doomed"] }));

        // The removal starts after the parent was found, and is given time to overtake the child.
        IEnumerable<(string, Note)> ChildAddedLate()
        {
            removal = parent.UpdateAsync((_, changes) =>
            {
                changes.RemoveOwned(Children, "doomed");
                return null;
            });
            Task.WaitAny([removal], TimeSpan.FromMilliseconds(300));
            yield return ("late", new Note(""));
        }
    }

    [Fact]
    public async Task A_write_without_conditions_is_still_whole_or_nothing()
    {
        var store = await stores.OfAsync(StoreEngine.Postgres);

        // PostgreSQL takes no NUL in a text.
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => store.CommitAsync(
            new Changes().Add(Children, "first", new Note("")).Add(Children, "second\0", new Note(""))));

        Assert.Null(await store.FindAsync(Children, "first"));
    }

    [Fact]
    public async Task Of_two_writes_that_each_require_the_other_undone_only_one_commits()
    {
        var store = await stores.OfAsync(StoreEngine.Postgres);
        await store.CommitAsync(new Changes().Add(Parents, "a", new Note("free")).Add(Parents, "b", new Note("free")));
        using var bothChecked = new CountdownEvent(2);

        var outcomes = await Task.WhenAll(TakeAsync("a", unless: "b"), TakeAsync("b", unless: "a"));

        Assert.IsType<InvalidOperationException>(Assert.Single(outcomes, refusal => refusal is not null));

        Task<Exception?> TakeAsync(string name, string unless) => Record.ExceptionAsync(() => store.CommitAsync(
            new Changes().Replace(Parents, name, new Note("taken"), revision: 1).Require(Parents, unless, other =>
            {
                _ = other!.Value.Text == "free" ? other : throw new InvalidOperationException();
                _ = bothChecked.IsSet || bothChecked.Signal();
                bothChecked.Wait();
            }))).AsTask();
    }

    [Theory]
    [InlineData(StoreEngine.Sqlite)]
    [InlineData(StoreEngine.Postgres)]
    public async Task A_second_activation_builds_on_the_firsts_write(StoreEngine engine)
    {
        var store = await stores.OfAsync(engine);
        using var first = new OwnDocument<Note>(store, Parents, "twice");
        using var second = new OwnDocument<Note>(store, Parents, "twice");
        await second.LoadAsync();

        await first.UpdateAsync((note, _) => new Note(note?.Text + "a"));
        await second.UpdateAsync((note, _) => new Note(note?.Text + "b"));
        await first.UpdateAsync((note, _) => note?.Text == "a" ? null : note);

        Assert.Equal("ab", (await store.FindAsync(Parents, "twice"))?.Value.Text);
    }

    [Theory]
    [InlineData(StoreEngine.Sqlite)]
    [InlineData(StoreEngine.Postgres)]
    public async Task More_writes_than_one_batch_holds_are_all_made_and_scanned_in_order(StoreEngine engine)
    {
        var store = await stores.OfAsync(engine);
        string[] names = [.. Enumerable.Range(0, 1201).Select(number => $"many-{number:D4}")];

        await store.CommitAsync(new Changes().AddEach(Children, names.Select(name => (name, new Note(name))), "many"));

        var scanned = store.ScanAsync(Children, new() { Owners = ["many"] }).Select(child => child.Value.Text);
        Assert.Equal(names, await scanned.ToArrayAsync());
        Assert.Equal(
            names[3..5], (await store.ListAsync(Children, new() { Names = names[3..5] })).Select(one => one.Name));
    }

    private sealed record Note(string Text);
}
