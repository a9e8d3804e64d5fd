using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Cluster.Tests;

public sealed class MergePatchTests
{
    [Theory]
    [InlineData("""{"a":"b"}""", """{"a":"c"}""", """{"a":"c"}""")]
    [InlineData("""{"a":"b"}""", """{"b":"c"}""", """{"a":"b","b":"c"}""")]
    [InlineData("""{"a":"b","b":"c"}""", """{"a":null}""", """{"b":"c"}""")]
    [InlineData("""{"a":["b"]}""", """{"a":"c"}""", """{"a":"c"}""")]
    [InlineData("""{"a":{"b":"c"}}""", """{"a":{"b":"d","c":null}}""", """{"a":{"b":"d"}}""")]
    [InlineData("""{"a":[{"b":"c"}]}""", """{"a":[1]}""", """{"a":[1]}""")]
    [InlineData("""{"e":null}""", """{"a":1}""", """{"e":null,"a":1}""")]
    [InlineData("[1,2]", """{"a":"b","c":null}""", """{"a":"b"}""")]
    [InlineData("{}", """{"a":{"bb":{"ccc":null}}}""", """{"a":{"bb":{}}}""")]
    public void Objects_merge_null_removes_and_lists_are_replaced(string target, string patch, string result) =>
        Assert.Equal(result, MergePatch.Merged(JsonNode.Parse(target), JsonNode.Parse(patch))!.ToJsonString());

    [Fact]
    public void Tickers_that_differ_only_in_case_stay_apart()
    {
        var book = new PortfolioDefinition { Positions = new() { ["BCPC"] = 1, ["BCpC"] = 2 } };

        var patched = MergePatch.Apply(book, MergePatch.Parse("""{"positions":{"BCpC":3}}"""));

        Assert.Equal(new() { ["BCPC"] = 1, ["BCpC"] = 3 }, patched.Positions);
    }
}
