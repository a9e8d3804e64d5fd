using EvtCluster.Contracts;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Workers;
using EvtCluster.Server.Views;

namespace EvtCluster.Cluster.Tests;

/// <summary>Which job a free worker gets, and which of its cells. No cluster is needed.</summary>
public sealed class JobQueueTests
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(20);

    private readonly FairQueue queue = new();
    private int added;

    [Fact]
    public void Keys_get_equal_shares_of_the_slots_however_many_jobs_each_has()
    {
        Add("a1", "ann");
        Add("a2", "ann");
        Add("a3", "ann");
        Add("b", "bob");

        var running = Enumerable.Range(0, 12).Select(slot => Assign($"slot {slot}")).CountBy(job => job!)
            .ToDictionary();

        Assert.Equal(new Dictionary<string, int> { ["a1"] = 2, ["a2"] = 2, ["a3"] = 2, ["b"] = 6 }, running);
    }

    [Fact]
    public void One_slot_takes_turns_between_a_desk_and_the_night_whose_jobs_go_oldest_first()
    {
        Add("first", JobNotice.ScheduledLane);
        Add("second", JobNotice.ScheduledLane);
        Add("desk", "ann");

        Assert.Equal(["first", "desk", "first", "desk"], Enumerable.Range(0, 4).Select(_ => Assign("slot")));
        queue.Remove("first");
        Assert.Equal("second", Assign("slot"));
    }

    [Fact]
    public void A_job_is_passed_over_while_it_rests_or_needs_another_device()
    {
        Add("training", "ann", DeviceDemand.Gpu);
        Add("plain", "ann", DeviceDemand.Cpu);
        queue.Rest("plain", until: TimeSpan.FromSeconds(1));

        Assert.Null(Assign("slot"));
        Assert.Equal("plain", queue.Assign("slot", "cpu", TimeSpan.FromSeconds(1)));
        Assert.Equal("training", queue.Assign("card", "cuda:0", TimeSpan.FromSeconds(1)));
    }

    [Fact]
    public void Workers_that_have_left_no_longer_count_against_their_key()
    {
        Add("a", "ann");
        Assign("lost 1");
        Assign("lost 2");
        Add("b", "bob");
        Assign("slot 1");

        queue.KeepWorkers(new HashSet<string> { "slot 1" });

        Assert.Equal("a", Assign("slot 2"));
    }

    [Theory]
    [InlineData(1.0, new[] { 1, 1, 1, 1, 1, 1 })]
    [InlineData(0.004_5, new[] { 1, 1, 2, 4, 4, 4 })]
    [InlineData(0.000_01, new[] { 1, 1, 2, 4, 8, 16 })]
    public void Leases_grow_only_as_far_as_cells_have_proved_quick(double seconds, int[] sizes)
    {
        var board = new CellBoard(total: 100, closedForms: [], stored: []);

        Assert.Equal(sizes, sizes.Select(_ => Finish(board, seconds).Length));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.004_5, 4)]
    public void A_scheduled_job_is_lent_whole_and_what_comes_back_is_shared_by_its_pace(double seconds, int size)
    {
        var board = new CellBoard(total: 16, closedForms: [], stored: []);

        var whole = board.Lease("first", TimeSpan.Zero, Slice, isUrgent: false);
        board.Record(Done(whole[0], seconds));
        Array.ForEach(whole[1..], board.Requeue);

        Assert.Equal(Enumerable.Range(0, 16), whole);
        Assert.Equal(Enumerable.Range(1, size), board.Lease("second", TimeSpan.Zero, Slice, isUrgent: false));
    }

    [Fact]
    public void Every_cell_is_lent_once_and_one_that_has_had_a_try_goes_alone()
    {
        var stored = Enumerable.Range(0, 10).Select(index => Done(index, seconds: 1e-6));
        var board = new CellBoard(total: 30, closedForms: [28, 29], stored);
        var lost = board.Lease("lost", TimeSpan.Zero, Slice, isUrgent: true);
        board.CountTry(lost[1]);
        Array.ForEach(lost, board.Requeue);

        List<int[]> leases = [];
        while (Finish(board, seconds: 1e-6) is [_, ..] lease)
        {
            leases.Add(lease);
        }

        Assert.Equal(Enumerable.Range(10, 18), leases.SelectMany(lease => lease).Order());
        Assert.Contains([lost[1]], leases);
        Assert.Equal((2, 28), (board.Left, board.Finished));
    }

    [Fact]
    public void Every_kind_of_job_has_a_descriptor_and_a_presentation_and_no_other_falls_through()
    {
        Assert.Equal(Enum.GetValues<JobKind>(), JobKinds.All.Select(kind => kind.Kind));
        Assert.Equal(Enum.GetValues<JobKind>(), JobPresentation.All.Select(kind => kind.Kind));
        Assert.Throws<Extremes.InputException>(() => ((JobKind)99).Descriptor());
    }

    private static JobCell Done(int index, double seconds) => new() { Index = index, Worker = "w", Seconds = seconds };

    private static int[] Finish(CellBoard board, double seconds)
    {
        var lease = board.Lease("w", TimeSpan.Zero, Slice, isUrgent: true);
        Array.ForEach(lease, index => board.Record(Done(index, seconds)));
        return lease;
    }

    private void Add(string job, string lane, DeviceDemand demand = DeviceDemand.Any) =>
        queue.Add(new JobNotice(job, lane, demand, DateTimeOffset.UnixEpoch.AddSeconds(added++)));

    private string? Assign(string worker) => queue.Assign(worker, "cpu", TimeSpan.Zero);
}
