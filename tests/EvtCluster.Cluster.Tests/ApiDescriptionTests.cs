using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

public sealed class ApiDescriptionTests(SharedService shared) : IClassFixture<SharedService>
{
    private ApiClient Admin => shared.Service.Admin;

    [Fact]
    public async Task Every_operation_has_a_name_of_its_own_and_says_what_it_gives()
    {
        var document = await Admin.GetAsync("/openapi/v1.json");
        var operations = document["paths"]!.AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(operation => operation.Value!)).ToArray();
        var names = operations.Select(operation => (string?)operation["operationId"]).ToArray();

        Assert.All(names, name => Assert.Matches("^[a-z][A-Za-z]+$", name));
        Assert.Distinct(names);
        Assert.Contains("getPortfolioForecast", names);
        Assert.Empty(operations.Where(operation => !SaysWhatItGives(operation)).Select(one => one["operationId"]));

        static bool SaysWhatItGives(JsonNode operation) => operation["responses"]!.AsObject()
            .Any(answer => answer.Key == "204" || (answer.Key[0] == '2' && answer.Value!["content"] is not null));
    }

    [Fact]
    public async Task The_check_of_answers_finds_a_wrong_type_a_missing_field_and_an_undescribed_one()
    {
        await Admin.PutBookAsync("described", rows: 600);
        var document = await Admin.GetAsync("/openapi/v1.json");
        var schema = document["paths"]!["/api/v1/portfolios/{name}/risk"]!["get"]!["responses"]!["200"]!
            ["content"]!["application/json"]!["schema"]!;
        var answer = await Admin.GetAsync("portfolios/described/risk");

        Assert.Empty(FaultsAfter(_ => { }));
        Assert.NotEmpty(FaultsAfter(risk => risk["rows"]![0]!["valueAtRisk"] = "high"));
        Assert.NotEmpty(FaultsAfter(risk => risk.Remove("rows")));
        Assert.NotEmpty(FaultsAfter(risk => risk["rows"]![0]!["surprise"] = 1));

        string[] FaultsAfter(Action<JsonObject> change)
        {
            var copy = answer.DeepClone().AsObject();
            change(copy);
            return DescribedAnswers.Faults(document, schema, copy.ToJsonString());
        }
    }
}
