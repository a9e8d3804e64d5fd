using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Cluster.Tests;

public sealed class LinePatchTests
{
    private static readonly PositionLine Future =
        new() { Id = "f", Asset = "OIL", Quantity = 5, Multiplier = 1000, Side = Side.Short };

    private static readonly PositionLine Share = new() { Asset = "IBM", Exposure = 100 };

    [Fact]
    public void A_new_size_carries_its_own_sign_and_the_other_lines_stay() => Assert.Equal(
        [Future with { Quantity = 7, Side = null }, Share], Patched("""{"f": {"quantity": 7}}""").Lines!);

    [Fact]
    public void A_bare_number_is_an_exposure_even_on_a_line_of_contracts() => Assert.Equal(
        new PositionLine { Id = "f", Asset = "OIL", Exposure = -9 }, Patched("""{"f": -9}""").Lines![0]);

    [Fact]
    public void A_side_alone_turns_a_line_round() =>
        Assert.Equal(Future with { Side = Side.Long }, Patched("""{"f": {"side": "long"}}""").Lines![0]);

    [Fact]
    public void A_new_name_with_an_asset_is_a_new_line_s_id() => Assert.Equal(
        new PositionLine { Id = "hedge", Asset = "IBM", Exposure = -40 },
        Patched("""{"hedge": {"asset": "IBM", "exposure": -40}}""").Lines![2]);

    [Fact]
    public void A_book_left_with_plain_exposures_is_kept_as_such() =>
        Assert.Equal(new() { ["IBM"] = 100, ["KO"] = 3 }, Patched("""{"f": null, "KO": 3}""").Positions);

    [Theory]
    [InlineData("""{"OIL": 1}""", "held in the line 'f'")]
    [InlineData("""{"IMB": null}""", "No line is named 'IMB'")]
    [InlineData("""{"f": {"quantty": 1}}""", "quantty")]
    [InlineData("""{"f": "many"}""", "exposure")]
    public void A_change_that_would_miss_its_line_is_refused(string positions, string words) =>
        Assert.Contains(
            words, Assert.Throws<InputException>(() => Patched(positions)).Message, StringComparison.Ordinal);

    private static PortfolioDefinition Patched(string positions) =>
        new PatchDefinition($$"""{"positions": {{positions}}}""")
            .Apply(() => new PortfolioDefinition { Dataset = "prices", Lines = [Future, Share] });
}
