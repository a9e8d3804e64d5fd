using System.Text.Json;
using EvtCluster.Extremes;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

public sealed class TableTests
{
    [Fact]
    public void Stored_bytes_keep_the_values_the_description_and_the_reasons()
    {
        AssertIsClean(Table.FromBytes(Read(Clean).ToBytes()));
        var table = Read("Title\nA,B\n1,x\n,2\n3,4");
        var stored = Table.FromBytes(table.ToBytes());
        Assert.Equal(
            JsonSerializer.Serialize(table.Description, EvtJson.Options),
            JsonSerializer.Serialize(stored.Description, EvtJson.Options));
        AssertRefused(() => stored.ValuesOf("B").ToArray(), "Row 3", "'x'");
    }

    [Fact]
    public void Bytes_of_a_later_version_are_refused() =>
        Assert.Throws<InvalidDataException>(() => Table.FromBytes([2, .. Read(Clean).ToBytes()[1..]]));

    [Theory]
    [InlineData("1136", "1136.0000000001")]
    [InlineData("01-13", "01-14")]
    [InlineData("AA", "AB")]
    public void The_hash_changes_with_the_content(string before, string after) =>
        Assert.NotEqual(Read(Clean).Hash, Read(Clean.Replace(before, after)).Hash);

    [Fact]
    public void Appending_adds_new_rows_and_passes_over_stored_ones()
    {
        var stored = Read(Clean.Replace("2010-01-13,1136,3\n", ""));
        var rows = Read("date;nestlé;aa\n2010-01-05;0,0205;1118,25\n2010-01-13;3;1136");
        var longer = stored.Append(rows);
        AssertIsClean(longer);
        Assert.Same(longer, longer.Append(rows));
        Assert.Equal(2, stored.RowCount);
    }

    [Theory]
    [InlineData("date,AA\n2010-01-05,9", "2010-01-05", "1118.25")]
    [InlineData("date,AB\n2010-01-14,9", "nearest name is 'AA'")]
    [InlineData("date,AA,Nestlé\n2010-01-14,9,oops", "'oops'")]
    [InlineData("AA\n9", "dates")]
    public void Appending_refuses_rows_that_do_not_fit(string rows, params string[] words) =>
        AssertRefused(() => Read(Clean).Append(Read(rows)), words);

    [Theory]
    [InlineData("A\n3\n4", new[] { 1.0, 2, 3, 4 })]
    [InlineData("A\n1\n2\n3", new[] { 1.0, 2, 3 })]
    [InlineData("A\n2", new[] { 1.0, 2 })]
    public void Undated_rows_go_at_the_end_unless_they_repeat(string rows, double[] expected) =>
        Assert.Equal(expected, Read("A\n1\n2").Append(Read(rows)).ValuesOf("A").ToArray());

    [Fact]
    public void Joined_files_keep_their_own_holidays()
    {
        var table = TableReader.Join(
            [Read("date,close\n2010-01-04,1\n2010-01-06,2", source: "A.csv"),
                Read("date,close\n2010-01-05,3\n2010-01-06,4", source: "B.csv.gz")]);
        Assert.Equal([1, double.NaN, 2], table.ValuesOf("A").ToArray());
        Assert.Equal([double.NaN, 3, 4], table.ValuesOf("B").ToArray());
    }
}
