namespace EvtCluster.Reports;

/// <summary>States at a glance. A colour only ever repeats what the words say.</summary>
public static class Marks
{
    public static Html Badge(string state) => Html.Of($"""<span class="badge {Tone(state)}">{state}</span>""");

    /// <summary>A bar that is full at a share of 1, before the text that says so.</summary>
    /// <param name="state">A word that gives the bar its colour, as it would a badge.</param>
    public static Html Meter(double share, string text, string state) => Html.Of($"""
        <span class="meter {Tone(state)}"><i style="width:{Math.Clamp(share, 0, 1) * 100:0}%"></i></span> {text}
        """);

    internal static string Tone(string state) => state switch
    {
        "green" or "completed" or "active" or "ok" or "kept" or "delivered" or "cleared" => "good",
        "yellow" or "amber" or "stale data" or "paused" or "queued" or "joining" or "warning" or "out of date"
            or "retrying" => "warn",
        "red" or "failed" or "failure" or "breach" or "breached" or "silent" => "bad",
        _ => "",
    };
}
