using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A portfolio's models as fitted to one version of its data. It never changes.</summary>
/// <param name="Definition">With its defaults filled in, so that a later release's defaults cannot alter it.</param>
/// <param name="Joint">
/// Null where no joint model could be fitted; <paramref name="JointFailure"/> then says why.
/// </param>
[GenerateSerializer, Immutable, Alias("evt.snapshot")]
internal sealed record Snapshot(
    SnapshotStamp Stamp, PortfolioDefinition Definition, JointFit? Joint, string? JointFailure)
{
    /// <summary>The next block's model. Release 0.1.0 stored neither it nor a reason for its absence.</summary>
    [Id(0)]
    public JointFit? NextBlock { get; init; }

    [Id(1)]
    public string? NextBlockFailure { get; init; }

    /// <inheritdoc cref="BookSources.Parts"/>
    [Id(2)]
    public BookPart[] Parts { get; init; } = [];

    /// <summary>A snapshot with its identity and its book, and no models yet.</summary>
    /// <param name="asOf">Later data is ignored.</param>
    public static Snapshot Draft(
        PortfolioDefinition definition, BookSources sources, DateTimeOffset now, DateOnly? asOf = null)
    {
        // What changes no figure is left out, so that editing it keeps the fit and all that was run on it.
        definition = definition.BookOnly() with
        {
            Risk = definition.Risk ?? BookRisk.Default,
            Joint = (definition.Joint ?? new JointFitOptions()) with { Filter = false },
        };
        var versions = sources.Data.Select(source =>
            $"{source.Dataset} {source.Data.Number} {source.Data.Hash} {source.Data.Values}");
        var stamp = new SnapshotStamp
        {
            Id = Names.IdOf(definition, versions, sources.Parts, sources.Members, asOf, ProductVersion.Text),
            Dataset = sources.Data[0].Dataset,
            Data = sources.Data[0].Data,
            Sources = sources.Data,
            Members = sources.Members,
            AsOf = asOf,
            Version = ProductVersion.Text,
            FittedAt = now,
            Unit = definition.Unit,
        };
        return new Snapshot(stamp, definition, null, null) { Parts = sources.Parts };
    }

    public static string NameOf(string portfolio, string fit) => $"{portfolio}/{fit}";

    public RiskOptions RiskOptions() => Definition.Risk!;

    /// <summary>The portfolio's own model and ball, for one day at a time.</summary>
    public BacktestOptions BacktestDefaults() =>
        new()
        {
            Risk = RiskOptions().At() with { Levels = null, Exceed = null, Horizon = null, PerObservation = false },
        };

    public CalibrationOptions CalibrationDefaults()
    {
        var backtest = BacktestDefaults();
        var nominal =
            backtest.Risk with { Ball = null, Order = null, OrderRule = null, Delta = null, DeltaRule = null };
        return new CalibrationOptions
        {
            Backtest = backtest with { Risk = nominal },
            Order = RiskOptions().Order ?? RenyiBall.DefaultOrder,
            Block = Definition.Joint!.Block,
            By = Definition.Joint.By,
            Seed = Definition.Joint.Seed,
        };
    }

    public BookSources Sources() => new(Stamp.Sources, Parts, Stamp.Members);

    /// <summary>The unit is known only once the book has been valued.</summary>
    public Snapshot InUnitOf(PortfolioBook book) => this with { Stamp = Stamp with { Unit = book.Losses.Unit } };

    public Snapshot WithoutModels() => this with { Joint = null, NextBlock = null };

    /// <summary>Null where there is no such model.</summary>
    public JointFit? JointOf(bool nextBlock) => nextBlock ? NextBlock : Joint;

    public string? JointFailureOf(bool nextBlock) => nextBlock ? NextBlockFailure : JointFailure;

    /// <summary>Whether it has the model, or the reason why it cannot.</summary>
    public bool HasTried(bool nextBlock) => JointOf(nextBlock) is not null || JointFailureOf(nextBlock) is not null;

    /// <summary>With one of the two models as it was fitted apart.</summary>
    public Snapshot With(Snapshot fitted, bool nextBlock) => nextBlock
        ? this with { NextBlock = fitted.NextBlock, NextBlockFailure = fitted.NextBlockFailure }
        : this with { Joint = fitted.Joint, JointFailure = fitted.JointFailure };

    public JointFit RequireJoint(bool nextBlock = false) =>
        JointOf(nextBlock) ?? throw new RefusalException(Refusal.Conflict, NoJointModel(nextBlock));

    public Warning[] JointWarnings(bool nextBlock = false) => JointOf(nextBlock)?.Warnings.ToArray()
        ?? [new Warning(nextBlock ? "no-next-block-model" : "no-joint-model", NoJointModel(nextBlock))];

    private string NoJointModel(bool nextBlock) =>
        $"There is no joint model{(nextBlock ? " of the next block" : "")}, and so no stress figures. "
        + (JointFailureOf(nextBlock) ?? "An earlier release made this fit: refit the portfolio.");
}
