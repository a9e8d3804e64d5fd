using System.Diagnostics;
using System.Security.Cryptography;

namespace EvtCluster.Storage;

/// <summary>Remembers that a write found the disk full, until a trial write shows that there is room again.</summary>
internal sealed class RoomCheck(Database database)
{
    private const int TrialBytes = 8 << 20;
    private const long Never = 0;
    private const string RemoveTrial = "DELETE FROM documents WHERE kind = 'trial'";
    private static readonly TimeSpan BetweenTrials = TimeSpan.FromSeconds(3);

    private long foundFullAt = Never;

    public void NoteFull() => Volatile.Write(ref foundFullAt, Stopwatch.GetTimestamp());

    /// <exception cref="StoreFullException">There is still no room.</exception>
    public async Task RequireAsync()
    {
        var noted = Volatile.Read(ref foundFullAt);
        if (noted == Never)
        {
            return;
        }

        if (Stopwatch.GetElapsedTime(noted) < BetweenTrials)
        {
            throw new StoreFullException();
        }

        // Those who ask during the trial are told that the disk is full, and start no trial of their own.
        NoteFull();
        await database.WriteAsync(async transaction =>
        {
            await transaction.ExecuteAsync(RemoveTrial);
            // Random bytes, which the database cannot compress.
            await transaction.ExecuteAsync(
                "INSERT INTO documents VALUES ('trial', '', '', '', '', 1, 1, @p0) ON CONFLICT DO NOTHING",
                [RandomNumberGenerator.GetBytes(TrialBytes)]);
        });
        await database.WriteAsync(transaction => transaction.ExecuteAsync(RemoveTrial));
        Volatile.Write(ref foundFullAt, Never);
    }
}
