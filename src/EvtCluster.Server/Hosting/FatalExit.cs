namespace EvtCluster.Server.Hosting;

/// <summary>
/// Ends the process with code 1 when its silo cannot go on, as on waking to find that the others have declared it dead.
/// Orleans would abort, which leaves a core dump and reads as a crash. Nothing is shut down in order, since this silo's
/// grains are already living elsewhere.
/// </summary>
internal sealed class FatalExit : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        Console.Error.WriteLine(
            "error: The silo has stopped, as it does when the others have declared it dead. Start it again. "
            + $"Orleans says: {context} {exception?.Message}".TrimEnd());
        Environment.Exit(1);
    }
}
