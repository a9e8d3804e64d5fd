using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A portfolio's long-run risk and its joint models.</summary>
internal sealed class RiskQueries(AskedFits fits, Snapshots snapshots, Computing computing, WorkerPool workers)
{
    private readonly Answers<Answer<RiskResult>> risks = new(capacity: 2048);
    private readonly Answers<Snapshot> laterFits = new(capacity: 16);

    /// <param name="choose">Given the portfolio's own options, gives those to use.</param>
    public async Task<Answer<RiskResult>> RiskAsync(Question question, Func<RiskOptions, RiskOptions> choose)
    {
        var fit = await fits.WithoutModelsAsync(question);
        var options = choose(fit.Snapshot.RiskOptions());
        return await risks.GetAsync(
            fit.KeyOf(options), question.Asker, asker => ComputeAsync(fit, fit.Snapshot, options, asker));
    }

    /// <summary>The same for other exposures. A held line keeps its currency and valuation. Nothing is saved.</summary>
    public async Task<Answer<RiskResult>> RiskOfAsync(
        Question question, Dictionary<string, double> positions, Func<RiskOptions, RiskOptions> choose)
    {
        var fit = await fits.OfAsync(question);
        var own = fit.Snapshot;
        var definition = new HeldBook(positions, Lines: null, Column: null, Remarks: null).In(own.Definition);
        PortfolioRules.Check(definition);
        if (own.Definition.Lines is { } lines)
        {
            definition = definition.Holding(LinePatch.Only(lines, positions));
        }

        var other = Snapshot.Draft(definition, own.Sources(), own.Stamp.FittedAt, own.Stamp.AsOf);
        return await ComputeAsync(fit, other, choose(own.RiskOptions()), question.Asker);
    }

    /// <param name="nextBlock">Whether to give the next block's model, and not the long-run one.</param>
    public async Task<Answer<JointFit>> JointFitAsync(Question question, bool nextBlock = false)
    {
        var fit = await fits.OfAsync(question);
        var joint = (await WithJointAsync(fit.Snapshot, nextBlock, question.Asker)).RequireJoint(nextBlock);
        return fit.Answer(joint with { Warnings = [.. fit.Caveats, .. joint.Warnings] });
    }

    /// <summary>Fits the model now if it was never tried, as for a recomputed day or a fit of release 0.1.0.</summary>
    public async Task<Snapshot> WithJointAsync(Snapshot snapshot, bool nextBlock, Asker asker)
    {
        if (snapshot.HasTried(nextBlock))
        {
            return snapshot;
        }

        var task = new JointFitTask(snapshot.WithoutModels(), nextBlock);
        var fitted = await laterFits.GetAsync(
            $"{snapshot.Stamp.Id} {nextBlock}", asker, shared => workers.RunAsync(shared, task));
        return snapshot.With(fitted, nextBlock);
    }

    public async Task<Answer<JointProbabilityResult>> ProbabilityAsync(
        Question question, JointQuery query, bool nextBlock = false)
    {
        var fit = await fits.OfAsync(question);
        var model = (await WithJointAsync(fit.Snapshot, nextBlock, question.Asker)).RequireJoint(nextBlock).Model;
        var result = await computing.QueryAsync(question.Asker, stop => JointProbability.Of(model, query, stop));
        return fit.Answer(result with { Warnings = [.. fit.Caveats, .. result.Warnings] });
    }

    private async Task<Answer<RiskResult>> ComputeAsync(AskedFit fit, Snapshot held, RiskOptions options, Asker asker)
    {
        var book = await snapshots.BookAsync(held);
        var risk = await computing.QueryAsync(asker, cancellation => BookRisk.Of(book, options, cancellation));
        return fit.Answer(risk with { Warnings = [.. fit.Caveats, .. risk.Warnings] });
    }
}
