using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Contracts;

/// <summary>The grid of a sweep. Null takes the default, and an empty list leaves that part out.</summary>
[GenerateSerializer, Immutable, Alias("evt.sweep-request")]
public sealed record SweepRequest
{
    /// <summary>Levels of ES; 0.95 and 0.99 by default.</summary>
    [Id(0)]
    public double[]? Levels { get; init; }

    /// <summary>The adversaries' budgets in loss units; by default they start at 0 and scale with the book.</summary>
    [Id(1)]
    public double[]? Deltas { get; init; }

    /// <summary>All three by default.</summary>
    [Id(2)]
    public Adversary[]? Adversaries { get; init; }

    /// <summary>Orders of the Rényi ball; 2 and 4 by default.</summary>
    [Id(3)]
    public double[]? Orders { get; init; }

    /// <summary>Radii of the Rényi ball, which have no unit.</summary>
    [Id(4)]
    public double[]? RenyiDeltas { get; init; }

    /// <summary>The seed of every cell's draws.</summary>
    [Id(5)]
    public int? Seed { get; init; }

    /// <summary>What trains the adversaries: by default the managed engine, or Torch where a GPU is demanded.</summary>
    [Id(6)]
    public TrainingEngine? Engine { get; init; }

    /// <summary>The sort of device that the cells must run on; any by default.</summary>
    [Id(7)]
    public DeviceDemand? Device { get; init; }

    /// <summary>
    /// Sweep the models for what comes next, at today's volatility: the adversaries the next block's joint model, and
    /// the Rényi ball the forecast model. By default both are the long-run ones.
    /// </summary>
    [Id(8)]
    public bool? Filter { get; init; }
}

/// <summary>What trains an adversary.</summary>
public enum TrainingEngine
{
    /// <summary>Hand-derived gradients on the CPU.</summary>
    Managed,

    /// <summary>TorchSharp, on the worker's device.</summary>
    Torch,
}

/// <summary>The devices that a job accepts.</summary>
public enum DeviceDemand
{
    /// <summary>Whichever is free.</summary>
    Any,

    /// <summary>A CPU slot only.</summary>
    Cpu,

    /// <summary>A CUDA device only.</summary>
    Gpu,
}

/// <summary>Who starts a job, and whether it may be one that exists.</summary>
[GenerateSerializer, Immutable, Alias("evt.job-origin")]
public sealed record JobOrigin
{
    /// <summary>Who asks. Workers are shared equally among these names.</summary>
    [Id(0)]
    public required string By { get; init; }

    /// <summary>Asking again with the same key gives the first job, and starts no other.</summary>
    [Id(1)]
    public string? Key { get; init; }

    /// <summary>
    /// Take up the job that was asked for the same way on the same fit, if there is one, resuming it where it stopped.
    /// </summary>
    [Id(2)]
    public bool Reuse { get; init; }

    /// <summary>The schedule whose run this is.</summary>
    [Id(3)]
    public string? Schedule { get; init; }

    /// <summary>The W3C trace context that the job's spans join.</summary>
    [Id(4)]
    public string? TraceParent { get; init; }
}
