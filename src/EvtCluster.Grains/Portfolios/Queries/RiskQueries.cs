using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Silos;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A portfolio's long-run risk and its joint models.</summary>
internal sealed class RiskQueries(IGrainFactory grains, Snapshots snapshots, Computing computing)
{
    private readonly Answers<Answer<RiskResult>> risks = new(capacity: 2048);

    /// <param name="choose">Given the portfolio's own options, gives those to use.</param>
    public async Task<Answer<RiskResult>> RiskAsync(Question question, Func<RiskOptions, RiskOptions> choose)
    {
        var snapshot = await SnapshotAsync(question);
        var options = choose(snapshot.RiskOptions());
        return await risks.GetAsync(
            Names.IdOf(snapshot.Stamp.Id, snapshot.Stamp.FittedAt, options),
            question.Asker,
            async asker => new(snapshot.Stamp, await ComputeAsync(snapshot, options, asker)));
    }

    /// <summary>The same for other exposures on the same data. Nothing is saved.</summary>
    public async Task<Answer<RiskResult>> RiskOfAsync(
        Question question, Dictionary<string, double> positions, Func<RiskOptions, RiskOptions> choose)
    {
        var snapshot = await SnapshotAsync(question);
        var definition = snapshot.Definition with { Positions = positions, Column = null, Remarks = null };
        PortfolioRules.Check(definition);
        var other = Snapshot.Draft(definition, snapshot.Stamp.Data, snapshot.Stamp.FittedAt);
        return new(snapshot.Stamp, await ComputeAsync(other, choose(snapshot.RiskOptions()), question.Asker));
    }

    public async Task<Answer<JointFit>> JointFitAsync(Question question)
    {
        var snapshot = await SnapshotAsync(question);
        return new(snapshot.Stamp, snapshot.RequireJoint());
    }

    public async Task<Answer<JointProbabilityResult>> ProbabilityAsync(Question question, JointQuery query)
    {
        var fit = await JointFitAsync(question);
        return new(
            fit.Snapshot,
            await computing.QueryAsync(question.Asker, stop => JointProbability.Of(fit.Value.Model, query, stop)));
    }

    private async Task<Snapshot> SnapshotAsync(Question question) => await snapshots.LoadAsync(
        question.Portfolio, (await grains.GetGrain<IPortfolioControl>(question.Portfolio).GetStateAsync()).Snapshot);

    private async Task<RiskResult> ComputeAsync(Snapshot snapshot, RiskOptions options, Asker asker)
    {
        var book = await snapshots.BookAsync(snapshot);
        return await computing.QueryAsync(asker, cancellation => BookRisk.Of(book, options, cancellation));
    }
}
