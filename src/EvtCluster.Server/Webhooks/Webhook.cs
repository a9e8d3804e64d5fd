using System.Text.Json.Serialization;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Webhooks;

/// <summary>Where alerts are sent, and which.</summary>
internal record WebhookDefinition
{
    private const int LongestUrl = 2000, MostPortfolios = 5000;

    public required string Url { get; init; }

    /// <summary>Null is every portfolio.</summary>
    public string[]? Portfolios { get; init; }

    /// <summary>Null is every kind of alert.</summary>
    public AlertKind[]? Kinds { get; init; }

    /// <summary>Reads the lists as a command or a form gives them, with commas.</summary>
    public static WebhookDefinition Of(string url, string? portfolios, string? kinds) => new()
    {
        Url = url,
        Portfolios = portfolios?.Split(',', StringSplitOptions.TrimEntries),
        Kinds = kinds?.Split(',').Select(kind => OptionText.Choice<AlertKind>("kinds", kind)).ToArray(),
    };

    public bool Wants(string portfolio, AlertKind kind) =>
        (Portfolios?.Contains(portfolio) ?? true) && (Kinds?.Contains(kind) ?? true);

    /// <summary>The address without its path, which for chat tools is itself a secret.</summary>
    public string Origin() => new Uri(Url).GetLeftPart(UriPartial.Authority);

    public void Check()
    {
        var isAddress = Uri.TryCreate(Url, UriKind.Absolute, out var address) && !Url.Any(char.IsControl);
        if (!isAddress || Url.Length > LongestUrl || address!.Scheme is not ("http" or "https"))
        {
            throw new InputException("The `url` cannot be used. Give a whole http or https address.");
        }

        if (address.UserInfo.Length > 0)
        {
            throw new InputException("The `url` holds a login. Leave it out, and have the listener check signatures.");
        }

        if (Portfolios is [] || Kinds is [])
        {
            var list = Portfolios is [] ? "portfolios" : "kinds";
            throw new InputException(
                $"`{list}` is empty, so nothing would be sent. Name some, or leave it out for all.");
        }

        if (Portfolios?.Length > MostPortfolios)
        {
            throw new InputException($"`portfolios` has over {MostPortfolios} names. Leave it out for all.");
        }

        Array.ForEach(Portfolios ?? [], portfolio => Names.Checked("portfolio", portfolio));
    }
}

internal sealed record Webhook : WebhookDefinition
{
    public static DocumentKind<Webhook> Documents { get; } = new("webhook");

    public required string Name { get; init; }

    public required string Revision { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public required string CreatedBy { get; init; }

    /// <summary>The store holds it, since signing needs it. Only the answer that made it shows it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Secret { get; init; }

    /// <summary>Only answers have them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Warning[]? Warnings { get; init; }
}

internal enum DeliveryState
{
    Pending,
    Delivered,

    /// <summary>It was tried for days, and is tried no more unless it is sent again.</summary>
    Failed,
}

/// <summary>One message for one webhook.</summary>
/// <param name="Id">Its <c>webhook-id</c>, which is the same at every attempt.</param>
internal sealed record WebhookDelivery(string Id, string Webhook, WebhookMessage Message, DateTimeOffset CreatedAt)
{
    public const string PendingTag = "pending";

    public static DocumentKind<WebhookDelivery> Documents { get; } = new(
        "webhook-delivery",
        delivery => new(
            delivery.Webhook, delivery.State == DeliveryState.Pending ? PendingTag : null, delivery.CreatedAt));

    public DeliveryState State { get; init; }

    public int Attempts { get; init; }

    /// <summary>Since when its listener has failed it, from which the days of trying are counted.</summary>
    public DateTimeOffset? TriedSince { get; init; }

    public DateTimeOffset? LastAttemptAt { get; init; }

    /// <summary>How the last attempt went, such as <c>204 No Content</c>. The answer's body is never read.</summary>
    public string? Outcome { get; init; }
}
