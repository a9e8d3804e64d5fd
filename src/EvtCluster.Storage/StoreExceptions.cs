using System.Data.Common;

namespace EvtCluster.Storage;

/// <summary>
/// The store cannot be used as it was named or as it stands. The message names the cause and the remedy.
/// </summary>
public sealed class UnusableStoreException(string message) : Exception(message);

/// <summary>
/// The database failed a read or a write, which may succeed later. It holds none of the driver's own exceptions, so
/// that it can travel between silos.
/// </summary>
public class StoreUnavailableException(string message) : DbException(message);

/// <summary>The database's disk has no room for a write. The message is fit to show to a user.</summary>
public sealed class StoreFullException() : StoreUnavailableException(
    "The store's disk is full, so the change was not saved. What was stored before is safe. "
    + "Ask an administrator to free space, and then try again.");
