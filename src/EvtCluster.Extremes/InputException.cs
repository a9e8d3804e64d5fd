namespace EvtCluster.Extremes;

/// <summary>The data or options cannot be used. The message names the cause and the remedy, and is fit to show to a user.</summary>
public sealed class InputException(string message) : Exception(message);
