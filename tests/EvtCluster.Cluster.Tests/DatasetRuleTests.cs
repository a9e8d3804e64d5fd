using System.Text;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Silos;

namespace EvtCluster.Cluster.Tests;

/// <summary>What needs no silo.</summary>
public sealed class DatasetRuleTests
{
    private static readonly DateOnly Today = new(2026, 6, 1);

    [Theory]
    [InlineData("2009-01-01", 1, "2026-06-01", false)]
    [InlineData("2026-05-28", 1, "2026-06-05", false)]
    [InlineData("2026-05-28", 1, "2027-06-01", true)]
    [InlineData("2009-01-01", 1, "2062-01-02", true)]
    [InlineData("2050-01-01", 1, "2050-01-02", false)]
    [InlineData("2050-01-01", 1, "2080-01-02", true)]
    [InlineData("2050-01-01", 365, "2051-01-01", false)]
    public void A_row_is_refused_only_far_past_both_today_and_the_stored_ending(
        string ending, int stepDays, string added, bool isRefused)
    {
        DateOnly[] stored =
            [.. Enumerable.Range(-9, 10).Select(step => OptionText.Date("", ending).AddDays(step * stepDays))];

        var refusal = Record.Exception(() => DateLeaps.Refuse(stored, [OptionText.Date("", added)], Today));

        Assert.Equal(isRefused, refusal is InputException);
    }

    [Fact]
    public void A_whole_file_is_warned_of_a_stray_future_row_and_a_projection_is_not()
    {
        DateOnly[] projection = [.. Enumerable.Range(-5, 4000).Select(Today.AddDays)];

        Assert.Empty(DateLeaps.WarningsOf(projection, Today));
        Assert.Empty(DateLeaps.WarningsOf(projection[3000..], Today));
        Assert.Equal(
            "future-date", Assert.Single(DateLeaps.WarningsOf([.. projection[..5], projection[^1]], Today)).Code);
    }

    [Fact]
    public void A_record_lists_only_the_values_that_differ_and_follows_a_lists_items_by_name()
    {
        var before = new { Limits = new { Var = 5, Es = 7 }, Lines = new[] { new { Asset = "B", Size = 1 } } };
        var after = new
        {
            Limits = new { Var = 6 },
            Lines = new[] { new { Asset = "A", Size = 2 }, new { Asset = "B", Size = 1 } },
        };

        Assert.Equal(
            ["limits.var: 5 → 6", "limits.es: 7 → none", "lines.A.asset: none → \"A\"", "lines.A.size: none → 2"],
            FieldChange.Between(before, after).Select(change => change.ToString()));
    }

    [Fact]
    public async Task While_one_large_upload_is_in_memory_another_waits_and_a_small_one_does_not()
    {
        using var reader = new UploadReader();
        using var impatience = new CancellationTokenSource();
        var padding = string.Concat(Enumerable.Repeat("\n1.23456789012345", UploadReader.MostSmallBytes / 16));
        var (entered, leave) = (new TaskCompletionSource(), new TaskCompletionSource<int>());
        var first = reader.WithTableAsync(Upload(padding), Asker.Gateway, _ =>
        {
            entered.SetResult();
            return leave.Task;
        });
        await await Task.WhenAny(entered.Task, first);

        // Were it read, it would be refused for having no table.
        var second = reader.WithTableAsync(
            new() { Content = new byte[UploadReader.MostSmallBytes + 1] },
            new("other", impatience.Token),
            _ => leave.Task);
        Assert.Equal(
            3, await reader.WithTableAsync(Upload(""), Asker.Gateway, table => Task.FromResult(table.RowCount)));
        await Task.WhenAny(second, Task.Delay(200));
        await impatience.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => second);
        leave.SetResult(0);
        await first;

        static DatasetUpload Upload(string after) =>
            new() { Content = Encoding.UTF8.GetBytes("loss\n1\n2\n3" + after) };
    }
}
