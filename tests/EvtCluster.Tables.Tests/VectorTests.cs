using EvtCluster.Extremes;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>P&amp;L vectors from a desk's own pricer.</summary>
public sealed class VectorTests
{
    private const string Parts = """
        #Book,Class,Type,Date,PnL
        B,FX,All,2010-01-04,1
        B,FX,Delta,2010-01-04,1
        B,Rates,All,2010-01-04,10
        B,Rates,Delta,2010-01-04,10
        B,All,All,2010-01-04,12
        B,All,Delta,2010-01-04,11
        B,FX,All,2010-01-05,2
        B,FX,Delta,2010-01-05,2
        B,Rates,All,2010-01-05,20
        B,Rates,Delta,2010-01-05,20
        B,All,All,2010-01-05,23
        B,All,Delta,2010-01-05,22
        """;

    [Theory]
    [InlineData("trade,desk,pnl\nT1,rates,1;-2;3.5\nT2,fx,10;20;-30\nT3,rates,100;200;300")]
    [InlineData(
        "AsOf\tTradeId\tdesk\tpnl\n2010-01-04\tT1\trates\t1;-2;3.5\n"
        + "2010-01-04\tT2\tfx\t10;20;-30\n2010-01-04\tT3\trates\t100;200;300")]
    [InlineData("trade;desk;pnl\nT1;rates;\"1;-2;3,5\"\nT2;fx;\"10;20;-30\"\nT3;rates;\"100;200;300\"")]
    [InlineData("desk,pnl,trade\nrates,[1; -2; 3.5],T1\nfx,[10; 20; -30],T2\nrates,[100; 200; 300],T3")]
    public void A_vector_in_one_cell_is_a_position_with_its_labels_as_tags(string text)
    {
        var losses = Hold(Table.FromBytes(Read(text).ToBytes())).Losses;
        Assert.Equal(["T1", "T2", "T3"], losses.Names);
        Assert.Equal([-111, -218, -273.5], losses.Total.Losses.ToArray());
        Assert.Equal([-101, -198, -303.5], losses.By("desk").Series[0].Losses.ToArray());
        Assert.Equal([101, 198, 303.5], Read(text, "asset-column=desk").ValuesOf("rates").ToArray());
        Assert.Equal(["T2"], Read(text, "where=desk=fx").Assets);
    }

    [Theory]
    [InlineData("trade,pnl\nT1,1;2;3\nT2,1;2;3;4", "Row 3", "4 scenarios")]
    [InlineData("trade,pnl\nT1,1;2;3\nT2,1;x;3", "Row 3", "'x'")]
    [InlineData("date,trade,pnl\n2010-01-04,T1,1;2;3\n2010-01-05,T1,1;2;3", "`where=date=2010-01-05`")]
    [InlineData("id,desk,pnl\n1,fx,1;2;3\n2,rates,1;2;3\n3,Total,2;4;6", "'Total'", "`where`")]
    public void Vectors_that_are_not_one_book_are_refused(string text, params string[] words) =>
        AssertRefused(() => Read(text), words);

    [Theory]
    [InlineData("scenario,trade,pnl\n2,T1,2\n1,T1,1\n3,T1,3\n1,T2,10\n2,T2,20\n3,T2,30")]
    [InlineData("trade,scenario,pnl\nT1,up,1\nT1,flat,2\nT1,down,3\nT2,down,30\nT2,up,10\nT2,flat,20")]
    public void Scenarios_line_an_undated_long_table_up(string text) =>
        Assert.Equal([-11, -22, -33], Hold(Read(text)).Losses.Total.Losses.ToArray());

    [Theory]
    [InlineData("where=Class=All,Type=All", -12, -23)]
    [InlineData("where=Book=B,Type=All,Class=FX,Class=Rates", -11, -22)]
    [InlineData("where=Type=Delta", -11, -22)]
    public void Conditions_choose_the_rows_and_an_exact_total_counts_once(string flags, double first, double second) =>
        Assert.Equal([first, second], Hold(Read(Parts, flags)).Losses.Total.Losses.ToArray());

    [Theory]
    [InlineData("", "`where=Class=All`")]
    [InlineData("asset-column=Class", "`where=Type=All`")]
    [InlineData("where=Type=All", "'All' is a total")]
    [InlineData("where=Type=Vega", "'All', 'Delta'")]
    [InlineData("where=Kind=All", "no 'Kind'")]
    public void Totals_beside_their_parts_are_never_summed(string flags, string words) =>
        AssertRefused(() => Hold(Read(Parts, flags)), words);

    [Fact]
    public void A_total_of_any_name_is_known_by_its_numbers()
    {
        var table = Read("fx,firm,rates\n"
            + string.Join('\n', Enumerable.Range(1, 12).Select(row => $"{row % 3},{(row % 3) - row},{-row}")));
        Assert.Equal(["fx", "rates"], Hold(table).Losses.Names);
        AssertRefused(() =>
            Book.Of(table, ValueKind.Pnl, table.Assets.ToDictionary(name => name, _ => 1.0), null), "'firm'", "twice");
    }

    [Fact]
    public void A_desks_trades_are_added_up_only_when_asked()
    {
        const string Text =
            "date,desk,trade,pnl\n2010-01-04,fx,T1,1\n2010-01-04,fx,T2,2\n2010-01-05,fx,T1,3\n2010-01-05,fx,T2,4";
        AssertRefused(() => Read(Text, "asset-column=desk"), "'trade'", "`same-day=sum`");
        Assert.Equal([3, 7], Read(Text, "asset-column=desk same-day=sum").ValuesOf("fx").ToArray());
    }

    private static Book Hold(Table table) => Book.Of(new BookInput(table, ValueKind.Pnl));
}
