using System.Text.Json;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Tests.Dependence;

public sealed class ModelFileTests
{
    private const string Valid = """
        {"format": 1,
         "margins": [{"name": "a", "location": 1, "scale": 2, "shape": 0.1},
                     {"name": "b", "location": 1, "scale": 1, "shape": 0}],
         "dependence": {"kind": "atoms", "atoms": [[0.75, 0.5], [0.25, 0.5]]}}
        """;

    [Theory]
    [InlineData("[0.75, 0.5], [0.25,", "[1.25, 0.5], [-0.25,", "Column 1 of atom 2 is -0.25. No value may be negative")]
    [InlineData("[0.25, 0.5]", "[0.25, 0.4]", "Column 2 of the atoms sums to 0.9, and each column must sum to 1")]
    [InlineData("\"format\": 1", "\"format\": 2", "format 2, which is newer")]
    [InlineData("\"format\": 1,\n \"margins\": [", "\"format\": 2, \"margins\": 5, \"other\": [", "newer")]
    [InlineData("\"format\": 1,", "", "no 'format'")]
    [InlineData("[0.25, 0.5]", "[0.25]", "length of atom 2 is 1")]
    [InlineData("[0.25, 0.5]", "null", "length of atom 2 is 0")]
    [InlineData("[0.25, 0.5]", "[0.25, \"NaN\"]", "$.dependence.atoms[1][1]")]
    [InlineData("[0.25, 0.5]", "[0.25, 1e999]", "atom")]
    [InlineData("[[0.75, 0.5], [0.25, 0.5]]", "[]", "first atom is missing")]
    [InlineData("[[0.75, 0.5], [0.25, 0.5]]", "[[1]]", "2 margins and 1 columns")]
    [InlineData("\"scale\": 2", "\"scale\": -2", "Margin 'a'")]
    [InlineData(", \"shape\": 0.1", "", "no 'shape'")]
    [InlineData("\"shape\": 0.1", "\"shape\": 0.1, \"shape\": 0.3", "repeated")]
    [InlineData("\"b\"", "\"a\"", "'a' is blank or repeated")]
    [InlineData("\"kind\": \"atoms\"", "\"kind\": \"gauss\"", "'gauss'")]
    [InlineData("\"kind\": \"atoms\"", "\"kind\": \"logistic\", \"alpha\": 1.5", "alpha is 1.5")]
    [InlineData(
        "\"kind\": \"atoms\"", "\"kind\": \"asymmetric-logistic\", \"terms\": [null]", "logistic term is missing")]
    [InlineData(
        "]]}",
        """]], "network": {"kind": "g", "tensors": [{"name": "w", "shape": [2, 2], "values": [1]}]}}""",
        "fill its shape")]
    [InlineData("1,\n", """1, "nextBlock": {"format": 2},""", "nextBlock has format 2")]
    [InlineData("1,\n", """1, "nextBlock": {"format": 1, "after": "2001-01-02"},""", "nextBlock.rows")]
    [InlineData("\"atoms\", ", """ "packed-atoms", "packed": [{"start": 2, "shares": "AAAAAAAA8D8="}],""", "not fit")]
    [InlineData("\"atoms\", ", """ "packed-atoms", "packed": [{"start": 0, "shares": "AAAAAAAA8D8="}],""", "sums to 0")]
    [InlineData("}}", "}", "not JSON")]
    [InlineData(Valid, "[1]", "wrong kind")]
    public void A_faulty_file_is_refused_with_the_cause(string good, string bad, string cause)
    {
        var text = Valid.Replace(good, bad, StringComparison.Ordinal);
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => JointModel.Parse(text)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_reads_back_bit_for_bit_with_its_block_and_network()
    {
        var model = new JointModel(Examples.Sectors.Names, Examples.Sectors.Margins, Examples.Sectors.Dependence)
        {
            Block = BlockSize.Month,
            NextBlock = new NextBlock(new DateOnly(2001, 1, 2), 2528),
            Unit = "USD",
            Network = new NetworkWeights("generator", [new NetworkTensor("w", [1, 2], [0.1f, -3e-20f])]),
        };
        var copy = JsonSerializer.Deserialize<JointModel>(
            JsonSerializer.Serialize(model, EvtJson.Options), EvtJson.Options)!;
        Assert.Equal(model.AtomLaw.Rows(), copy.AtomLaw.Rows());
        Assert.Equal(model.Margins, copy.Margins);
        Assert.Equal((BlockSize.Month, model.NextBlock, "USD"), (copy.Block, copy.NextBlock, copy.Unit));
        Assert.Equal([0.1f, -3e-20f], copy.Network!.Tensors[0].Values);
    }

    [Fact]
    public void Logistic_laws_keep_their_own_form()
    {
        foreach (var law in new[] { new LogisticLaw(3, 0.4), Examples.Asymmetric })
        {
            var copy = Assert.IsType<LogisticLaw>(JointModel.Parse(Examples.OnFrechet(law).ToJson()).Dependence);
            Assert.Equal(law.Exponent([1, 2, 3]), copy.Exponent([1, 2, 3]));
        }
    }

    [Fact]
    public void Rounding_in_a_printed_column_is_taken_out() =>
        Assert.Equal(1, new AtomLaw([[0.333333], [0.333333], [0.333333]]).Exponent([1]), 1e-15);
}
