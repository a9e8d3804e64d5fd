using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Jobs;

/// <summary>All that sets one kind of job apart: its options, plan, result and route.</summary>
internal abstract class JobDescriptor
{
    public abstract JobKind Kind { get; }

    /// <summary>As in JSON: <c>joint-backtest</c>.</summary>
    public string Name => OptionText.Name(Kind);

    /// <summary>As in a sentence: <c>joint backtest</c>.</summary>
    public string Noun => Name.Replace('-', ' ');

    /// <summary>Its part of the API's paths.</summary>
    public string Collection => $"{Name}s";

    public abstract IReadOnlyList<Flag> Flags { get; }

    /// <summary>The field that the API adds to the job's status, and the types of what it holds.</summary>
    public abstract ResultField Field { get; }

    /// <summary>The options in full: those of the request, and the portfolio's own where it gives none.</summary>
    /// <param name="level">The portfolio's headline level.</param>
    /// <exception cref="InputException">They cannot be used.</exception>
    public abstract JobOptions Resolve(JobRequest request, Snapshot snapshot, double level);

    /// <summary>What the job must leave out on this fit, and why.</summary>
    public virtual Warning[] Omissions(JobOptions options, Snapshot snapshot) => [];

    /// <exception cref="InputException">The data does not allow the job.</exception>
    public abstract Task<JobPlan> PlanAsync(JobOptions options, Snapshot snapshot, Snapshots snapshots);

    /// <summary>Reads only what the job itself stored, so that a result outlives its data.</summary>
    public abstract Task<JobResult> ResultAsync(Job job, JobRecords records);

    public abstract object? FieldOf(JobResult result);

    /// <summary>The inverse of <see cref="FieldOf"/>, for a client of the API.</summary>
    public abstract JobResult Read(Job job, JsonNode? field);

    /// <summary>The request's typed options, or null if it has none.</summary>
    protected T? OptionsOf<T>(JobRequest request)
        where T : JobOptions => request.Options is null or T
        ? (T?)request.Options
        : throw new InputException($"The options are not those of a {Noun}. Give the same kind in both places.");
}

/// <param name="IsList">
/// It holds a list whose items have any of the types. Otherwise it holds one value, or null.
/// </param>
internal sealed record ResultField(string Name, Type[] Types, bool IsList = false);
