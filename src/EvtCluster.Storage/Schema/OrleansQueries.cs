namespace EvtCluster.Storage.Schema;

/// <summary>
/// The SQL that Orleans' stock reminder and membership providers ask for. They fix the keys, parameters and result
/// columns.
/// </summary>
internal static class OrleansQueries
{
    private const string SelectReminders = """
        SELECT grain AS GrainId, name AS ReminderName, starts AS StartTime, period_ms AS Period, revision AS Version
        FROM reminders WHERE service = @ServiceId
        """;

    private const string OneReminder = "grain = @GrainId AND name = @ReminderName";

    private const string OneSilo = "s.address = @Address AND s.port = @Port AND s.generation = @Generation";

    private const string SelectSilos = """
        SELECT s.address AS Address, s.port AS Port, s.generation AS Generation, s.name AS SiloName, s.host AS HostName,
               s.status AS Status, s.gateway_port AS ProxyPort, s.suspicions AS SuspectTimes, s.started AS StartTime,
               s.last_seen AS IAmAliveTime, c.revision AS Version
        FROM clusters c LEFT JOIN silos s ON s.cluster = c.cluster
        """;

    private const string RaiseRevision =
        "UPDATE clusters SET revision = revision + 1 WHERE cluster = @DeploymentId AND revision = @Version";

    private const string SiloExists = $"EXISTS (SELECT FROM silos s WHERE s.cluster = @DeploymentId AND {OneSilo})";

    public static Dictionary<string, string> Reminders(string deleteOne) => new()
    {
        ["ReadReminderRowsKey"] = $"{SelectReminders} AND grain = @GrainId",
        ["ReadReminderRowKey"] = $"{SelectReminders} AND {OneReminder}",
        ["ReadRangeRows1Key"] = $"{SelectReminders} AND grain_hash > @BeginHash AND grain_hash <= @EndHash",
        ["ReadRangeRows2Key"] = $"{SelectReminders} AND (grain_hash > @BeginHash OR grain_hash <= @EndHash)",
        ["UpsertReminderRowKey"] = """
            INSERT INTO reminders (service, grain, name, grain_hash, starts, period_ms, revision)
            VALUES (@ServiceId, @GrainId, @ReminderName, @GrainHash, @StartTime, @Period, 0)
            ON CONFLICT (service, grain, name)
            DO UPDATE SET starts = excluded.starts, period_ms = excluded.period_ms, revision = reminders.revision + 1
            RETURNING revision AS Version
            """,
        ["DeleteReminderRowKey"] = deleteOne,
        ["DeleteReminderRowsKey"] = "DELETE FROM reminders WHERE service = @ServiceId",
    };

    public const string DeleteReminder =
        $"DELETE FROM reminders WHERE service = @ServiceId AND {OneReminder} AND revision = @Version";

    /// <summary>PostgreSQL only: a SQLite store has one silo.</summary>
    public static Dictionary<string, string> Membership() => new()
    {
        ["MembershipReadAllKey"] = $"{SelectSilos} WHERE c.cluster = @DeploymentId",
        ["MembershipReadRowKey"] = $"{SelectSilos} AND {OneSilo} WHERE c.cluster = @DeploymentId",
        ["GatewaysQueryKey"] = """
            SELECT address AS Address, gateway_port AS ProxyPort, generation AS Generation
            FROM silos WHERE cluster = @DeploymentId AND status = @Status AND gateway_port > 0
            """,
        ["InsertMembershipVersionKey"] = """
            WITH added AS (INSERT INTO clusters VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)
            SELECT EXISTS (SELECT FROM added)
            """,
        ["InsertMembershipKey"] = $"""
            WITH raised AS ({RaiseRevision} AND NOT {SiloExists} RETURNING cluster),
            added AS (
              INSERT INTO silos (cluster, address, port, generation, name, host, status, gateway_port,
                                 started, last_seen)
              SELECT cluster, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort,
                     @StartTime, @IAmAliveTime
              FROM raised RETURNING 1)
            SELECT EXISTS (SELECT FROM added)
            """,
        ["UpdateMembershipKey"] = $"""
            WITH raised AS ({RaiseRevision} AND {SiloExists} RETURNING cluster),
            changed AS (
              UPDATE silos s SET status = @Status, suspicions = @SuspectTimes,
                                 last_seen = greatest(s.last_seen, @IAmAliveTime)
              FROM raised WHERE s.cluster = raised.cluster AND {OneSilo} RETURNING 1)
            SELECT EXISTS (SELECT FROM changed)
            """,
        ["UpdateIAmAlivetimeKey"] =
            $"UPDATE silos s SET last_seen = greatest(s.last_seen, @IAmAliveTime) "
                + $"WHERE s.cluster = @DeploymentId AND {OneSilo}",
        ["DeleteMembershipTableEntriesKey"] = "DELETE FROM clusters WHERE cluster = @DeploymentId",
        // Status 6 is Orleans' Dead.
        ["CleanupDefunctSiloEntriesKey"] =
            "DELETE FROM silos WHERE cluster = @DeploymentId AND status = 6 AND last_seen < @IAmAliveTime",
        ["CleanupDefunctSiloEntryKey"] =
            $"DELETE FROM silos s WHERE s.cluster = @DeploymentId AND {OneSilo} AND s.status = 6",
    };
}
