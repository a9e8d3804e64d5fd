using System.Net;
using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

/// <summary>The reference cases of files and books, with each flag given to the route that takes it.</summary>
public sealed class DatasetCaseTests(SharedService shared) : IClassFixture<SharedService>
{
    private static readonly Dictionary<string, ReferenceCase> Cases =
        ReferenceCase.In("file-cases.json", "book-cases.json");

    private static readonly string[] OfPositions = ["exposure-column", "base", "fx-per", "gaps"];
    private static readonly string[] OfRisk = ["as-of", "model", "levels", "threshold", "block", "return-periods"];
    private static readonly string[] OfNoRoute = ["positions", "fx", "column"];

    public static TheoryData<string> Names => [.. Cases.Keys];

    private ApiClient Api => shared.Service.Admin;

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_case_agrees_through_the_api_and_the_pages_read_its_files_alike(string title)
    {
        var (reference, name) = (Cases[title], $"case-{Cases.Keys.ToList().IndexOf(title)}");
        var (file, flags) = (reference.Arguments[1], FlagsOf(reference.Arguments[2..]));
        string[] reading = [.. flags.Select(flag => flag.Key).Except([.. OfPositions, .. OfRisk, .. OfNoRoute])];

        var answer = await Api.SendAsync("PUT", $"datasets/{name}?{Query(flags, reading)}", File.ReadAllBytes(file));
        using var visitor = await Visitor.SignInAsync(shared.Service.Url, ApiClient.AdminKey);
        await AssertPageAgreesAsync(visitor, answer, $"{name}-page", file, Fields(flags, reading));
        if (answer.IsSuccessStatusCode)
        {
            answer = await RiskAsync(visitor, name, flags);
        }

        var body = JsonNode.Parse(await answer.Content.ReadAsStringAsync())!;
        Assert.True(answer.IsSuccessStatusCode == reference.Refusal is [], body.ToJsonString());
        reference.AssertAgrees(body);
        Assert.All(reference.Refusal, flag =>
        {
            Assert.Contains($"`{flag[2..]}", (string?)body["detail"], StringComparison.Ordinal);
            Assert.DoesNotContain(flag, (string?)body["detail"], StringComparison.Ordinal);
        });
    }

    private static ILookup<string, string> FlagsOf(string[] words) => $" {string.Join(' ', words)}"
        .Split(" --", StringSplitOptions.RemoveEmptyEntries)
        .Select(flag => flag.Split([' ', '='], 2))
        .ToLookup(flag => flag[0], flag => flag.ElementAtOrDefault(1) ?? "true");

    private static string Query(ILookup<string, string> flags, string[] names) => string.Join(
        '&', names.SelectMany(name => flags[name].Select(value => $"{name}={Uri.EscapeDataString(value)}")));

    private static (string, string)[] Fields(ILookup<string, string> flags, params string[] names) =>
        [.. names.Where(flags.Contains).Select(name => (name, string.Join("\r\n", flags[name])))];

    private Uri At(string path) => new(shared.Service.Url, path);

    private async Task AssertPageAgreesAsync(
        Visitor visitor, HttpResponseMessage byApi, string name, string file, (string, string)[] reading)
    {
        var form = await (await visitor.SendAsync("GET", At("/data"))).Content.ReadAsStringAsync();
        (string Name, string)[] fields = [("name", name), .. reading];
        Assert.All(fields, field => Assert.Contains($"name=\"{field.Name}\"", form, StringComparison.Ordinal));

        var preview = await visitor.UploadAsync(At("/data-preview"), file, fields);
        Assert.Equal(byApi.StatusCode, preview.StatusCode);
        if (byApi.IsSuccessStatusCode)
        {
            Assert.Equal(HttpStatusCode.SeeOther, (await visitor.UploadAsync(At("/data"), file, fields)).StatusCode);
            Assert.Equal(
                (string?)JsonNode.Parse(await byApi.Content.ReadAsStringAsync())!["versions"]![0]!["hash"],
                (string?)(await Api.GetAsync($"datasets/{name}"))["versions"]![0]!["hash"]);
        }
    }

    /// <summary>The answer, or the refusal of the positions.</summary>
    private async Task<HttpResponseMessage> RiskAsync(Visitor visitor, string name, ILookup<string, string> flags)
    {
        var positions = flags["positions"].SingleOrDefault();
        var assets = (await Api.GetAsync($"datasets/{name}"))["assets"]!.AsArray();
        var column = positions is null ? flags["column"].SingleOrDefault() : (string?)assets[^1];
        // A portfolio is fitted when it is saved. Without risk options of its own it would answer at three levels.
        var risk = new { threshold = JsonNode.Parse(flags["threshold"].SingleOrDefault("null")) };
        await Api.CallAsync(
            "PUT", $"portfolios/{name}", new { dataset = name, column, risk, joint = new { steps = 1 } });
        var query = Query(flags, OfPositions);
        foreach (var rates in flags["fx"])
        {
            await Api.CallAsync("PUT", $"datasets/{name}-rates?values=prices", File.ReadAllBytes(rates));
            query += $"&fx={name}-rates";
        }

        if (positions is not null)
        {
            var path = $"portfolios/{name}/positions";
            var byApi = await Api.SendAsync("PUT", $"{path}?{query}", File.ReadAllBytes(positions));
            var saved = (await Api.GetAsync($"portfolios/{name}"))["definition"]!;
            var byPage = await visitor.UploadAsync(At($"/{path}"), positions, Fields(flags, "exposure-column"));
            Assert.Equal(byApi.IsSuccessStatusCode ? HttpStatusCode.SeeOther : byApi.StatusCode, byPage.StatusCode);
            if (!byApi.IsSuccessStatusCode)
            {
                return byApi;
            }

            var again = (await Api.GetAsync($"portfolios/{name}"))["definition"]!;
            Assert.Equal($"{saved["positions"]}{saved["lines"]}", $"{again["positions"]}{again["lines"]}");
        }

        return await Api.SendAsync("GET", $"portfolios/{name}/risk?{Query(flags, OfRisk)}");
    }
}
