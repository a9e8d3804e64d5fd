namespace EvtCluster.Server.Hosting;

internal static class ConsoleLog
{
    /// <summary>One line an event, on standard error. <c>EVT_LOG</c> overrides both levels.</summary>
    public static void AddEvtConsole(this ILoggingBuilder logging, LogLevel librariesLevel, LogLevel ownLevel)
    {
        var overridden = Enum.TryParse<LogLevel>(
            Environment.GetEnvironmentVariable("EVT_LOG"), ignoreCase: true, out var level);
        logging.SetMinimumLevel(overridden ? level : librariesLevel)
            .AddFilter("EvtCluster", overridden ? level : ownLevel);
        // A failure to start is reported once, by the command.
        logging.AddFilter("Microsoft.Extensions.Hosting", overridden ? level : LogLevel.None);
        logging.AddConsole(options => options.LogToStandardErrorThreshold = LogLevel.Trace).AddSimpleConsole(options =>
        {
            options.SingleLine = true;
            options.UseUtcTimestamp = true;
            options.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
        });
    }
}
