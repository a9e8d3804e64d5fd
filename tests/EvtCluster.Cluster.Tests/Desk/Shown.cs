using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace EvtCluster.Cluster.Tests;

/// <summary>Pages and workbooks as their readers see them.</summary>
internal static partial class Shown
{
    /// <summary>A page's words, with single spaces for its tags.</summary>
    public static string WordsOf(string page) => WebUtility.HtmlDecode(Gaps().Replace(page, " "));

    /// <param name="path">A page's from the root, or a document's below the API.</param>
    public static async Task<string> WordsAsync(this ApiClient api, string path)
    {
        using var response = await api.SendAsync("GET", path);
        var page = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{path}: {response.StatusCode} {WordsOf(page)}");
        return WordsOf(page);
    }

    /// <summary>An amount of a thousand or more, as pages write it.</summary>
    public static string Amount(JsonNode? figure) => ((double)figure!).ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Asserts that each of the words is there, and after the one before.</summary>
    public static void AssertInOrder(string text, params string[] words)
    {
        var at = 0;
        foreach (var word in words)
        {
            at = text.IndexOf(word, at, StringComparison.Ordinal);
            Assert.True(at >= 0, $"'{word}' is missing or too early in: {text}");
            at += word.Length;
        }
    }

    /// <summary>Each sheet's rows, read by another library than the one that wrote them.</summary>
    public static Dictionary<string, List<object?[]>> Sheets(byte[] workbook)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(workbook));
        Dictionary<string, List<object?[]>> sheets = [];
        do
        {
            var rows = sheets[reader.Name] = [];
            while (reader.Read())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }
        }
        while (reader.NextResult());

        return sheets;
    }

    /// <summary>The first row that starts with the name.</summary>
    public static object?[] Row(this List<object?[]> sheet, string name) => sheet.First(row => name.Equals(row[0]));

    [GeneratedRegex(@"(<style>.*?</style>|<svg.*?</svg>|<[^>]*>|\s)+", RegexOptions.Singleline)]
    private static partial Regex Gaps();
}
