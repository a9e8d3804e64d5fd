using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Webhooks;

namespace EvtCluster.Server.Webhooks;

/// <summary>The body of a delivery.</summary>
/// <param name="Type">What happened, such as <c>alert.raised</c>.</param>
/// <param name="Timestamp">When it happened.</param>
/// <param name="Text">One line, which chat tools show.</param>
internal sealed record WebhookMessage(string Type, DateTimeOffset Timestamp, string Text)
{
    public string? Portfolio { get; init; }

    public AlertKind? Kind { get; init; }

    public Alert? Data { get; init; }

    public static WebhookMessage Of(AlertNotice notice)
    {
        var (alert, step) = (notice.Alert, notice.Alert.History[^1]);
        var kind = OptionText.Name(alert.Kind).Replace('-', ' ');
        var heading = step.Kind switch
        {
            AlertEventKind.Raised => kind,
            AlertEventKind.Acknowledged => $"{kind} acknowledged by {step.By}",
            AlertEventKind.Cleared => $"{kind} cleared. It was",
            AlertEventKind.Escalated => $"{kind} has become a breach. It was",
            AlertEventKind.Lapsed => $"{kind} lapsed, as the present book's figure is not computed. It was",
            _ => throw new UnreachableException(),
        };
        var text = ForChat($"{notice.Portfolio}, {heading}: {alert.Message}");
        return new WebhookMessage($"alert.{OptionText.Name(step.Kind)}", notice.At, text)
        {
            Portfolio = notice.Portfolio,
            Kind = alert.Kind,
            Data = alert,
        };
    }

    public static WebhookMessage Test(string webhook, DateTimeOffset now) =>
        new("webhook.test", now, $"This is a test of the EvtCluster webhook {webhook}.");

    /// <summary>A message may quote names from a file, which must not become a mention or a link in disguise.</summary>
    private static string ForChat(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal)
        .Replace("@", "@\u200B", StringComparison.Ordinal)
        .Replace("](", "] (", StringComparison.Ordinal);
}
