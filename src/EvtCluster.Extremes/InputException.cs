namespace EvtCluster.Extremes;

/// <summary>
/// The data or options cannot be used. The message names the cause and the remedy, and is fit to show to a user. It
/// mentions options in backticks, by the names that the options' <c>Parse</c> methods take.
/// </summary>
public sealed class InputException(string message) : Exception(message)
{
    /// <summary>The option at fault or the first that would mend it, such as <c>threshold</c>; null if none.</summary>
    public string? Parameter => OptionMentions.First(Message);
}
