namespace EvtCluster.Contracts;

/// <summary>A grain refused a call and changed nothing. The message names the cause and the remedy.</summary>
[GenerateSerializer, Alias("evt.refusal")]
public sealed class RefusalException : Exception
{
    /// <summary>A refusal for the given reason.</summary>
    public RefusalException(Refusal reason, string message)
        : base(message) => Reason = reason;

    /// <summary>What sort of refusal it is.</summary>
    [Id(0)]
    public Refusal Reason { get; }
}

/// <summary>Why a call was refused.</summary>
public enum Refusal
{
    /// <summary>The data or options cannot be used.</summary>
    Invalid,

    /// <summary>Nothing has that name.</summary>
    NotFound,

    /// <summary>The call does not fit the present state, as when deleting a dataset that is in use.</summary>
    Conflict,

    /// <summary>Too much work is already waiting.</summary>
    Busy,

    /// <summary>What the caller meant to change is no longer as they saw it.</summary>
    Outdated,

    /// <summary>The caller has no right to make the change.</summary>
    Forbidden,
}
