using System.Text.RegularExpressions;

namespace EvtCluster.Cluster.Tests;

/// <summary>Uses the pages without a browser: it keeps the session's cookie, and the token of its forms.</summary>
internal sealed partial class Visitor : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false });

    public string? SetCookie { get; private set; }

    public string Token { get; set; } = "";

    public static async Task<Visitor> SignInAsync(Uri service, string key)
    {
        var visitor = new Visitor();
        await visitor.SendAsync("GET", new Uri(service, "/sign-in"));
        var anonymous = visitor.SetCookie;
        var signedIn = await visitor.SendAsync(
            "POST", new Uri(service, "/sign-in"), ("key", key), ("then", "//elsewhere.invalid"));
        Assert.Equal("/", signedIn.Headers.Location?.OriginalString);
        Assert.NotEqual(anonymous, visitor.SetCookie);
        await visitor.SendAsync("GET", service);
        return visitor;
    }

    public Task<HttpResponseMessage> SendAsync(string method, Uri url, params (string Name, string Value)[] fields) =>
        SendAsync(new(new HttpMethod(method), url)
        {
            Content = method == "POST" ? new FormUrlEncodedContent(WithToken(fields)) : null,
        });

    /// <summary>Posts a form with a file in its field <c>file</c>.</summary>
    public Task<HttpResponseMessage> UploadAsync(Uri url, string file, params (string Name, string Value)[] fields)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, value) in WithToken(fields))
        {
            form.Add(new StringContent(value), name);
        }

        form.Add(new ByteArrayContent(File.ReadAllBytes(file)), "file", Path.GetFileName(file));
        return SendAsync(new(HttpMethod.Post, url) { Content = form });
    }

    public void Dispose() => http.Dispose();

    [GeneratedRegex("name=\"anti-forgery\" value=\"(\\w+)\"")]
    private static partial Regex FormToken();

    private Dictionary<string, string> WithToken((string Name, string Value)[] fields) =>
        fields.Append(("anti-forgery", Token)).ToDictionary();

    private async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request)
    {
        request.Headers.Add("Cookie", SetCookie?.Split(';')[0] ?? "none=1");
        var response = await http.SendAsync(request);
        SetCookie = response.Headers.TryGetValues("Set-Cookie", out var cookies) ? cookies.Single() : SetCookie;
        var token = FormToken().Match(await response.Content.ReadAsStringAsync());
        Token = token.Success ? token.Groups[1].Value : Token;
        return response;
    }
}
