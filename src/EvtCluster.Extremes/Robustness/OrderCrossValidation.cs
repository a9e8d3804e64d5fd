using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Robustness;

/// <summary>
/// Blanchet, He and Murthy's third way to choose the order (§5.2): scale the problem down to a quantile that the whole
/// sample knows well, and take the largest order whose robust VaR covers it in each of ten small random batches.
/// </summary>
internal static class OrderCrossValidation
{
    private const int Batches = 10, BeyondQuantile = 50, FittedPerBatch = 30;
    private const double GreatestOrder = 8, OrderStep = 0.05;

    public static (double Order, OrderValidation Evidence) Choose(
        LossSeries series, FittedTail tail, Level target, RiskOptions options, CancellationToken cancellation)
    {
        var ofMaxima = options.LossModel.LevelsAreOfBlocks;
        var sample = ofMaxima ? [.. tail.Values] : series.Losses.ToArray();
        var fewest = (tail is FittedMaxima ? 2 : 8) * FittedPerBatch;
        if (sample.Length < fewest)
        {
            throw new InputException(
                $"There are {sample.Length} {(ofMaxima ? "block maxima" : "losses")}, and `order=cv` needs {fewest}. "
                    + "Give `order` as a number, or auto.");
        }

        var level = Level.OfTail(Math.Max(target.Tail, Math.Min(0.1, (double)BeyondQuantile / sample.Length)));
        var quantile = LossLaw.Empirical(sample).ValueAtRisk(level);
        var size = Math.Max(fewest / 2, (int)(sample.Length / Math.Clamp(level.Tail / target.Tail, 2, 8)));
        var batchOptions = BatchOptions(tail, options.Method, size, ofMaxima);
        var random = new SeededRandom(options.Seed, Streams.Batches);
        var batches = Enumerable.Range(0, Batches)
            .Select(_ => FittedTail.Of(Batch(sample, size, random), batchOptions, cancellation))
            .ToArray();

        bool Covers(FittedTail batch, double order)
        {
            var delta = options.Delta ?? (batch.Values.Length < NearestNeighbours.FewestValues(order)
                ? 0
                : NearestNeighbours.Quick(batch, order, options.Seed, cancellation));
            return new RenyiBall(order, Math.Max(0, delta))
                .ValueAtRisk(batch.RenyiReference, batch.RenyiLevel(level)) >= quantile;
        }

        // Where no order covers in all batches, the largest of those that cover in the most is the nearest thing.
        var (best, mostCovering) = (1.0, -1);
        for (var step = (int)Math.Round((GreatestOrder - 1) / OrderStep); step >= 0 && mostCovering < Batches; step--)
        {
            var order = Math.Round(1 + (step * OrderStep), 2);
            var covering = batches.Count(batch => Covers(batch, order));
            (best, mostCovering) = covering > mostCovering ? (order, covering) : (best, mostCovering);
        }

        return (best, new OrderValidation(level.Value, quantile, Batches, size, mostCovering));
    }

    // A batch keeps the whole fit's blocks or threshold quantile, unless that would leave too little to fit.
    private static RiskOptions BatchOptions(FittedTail tail, FitMethod method, int size, bool ofMaxima)
    {
        if (tail.Describe().Maxima is not { } maxima)
        {
            var quantile = 1 - Math.Clamp(tail.FittedShare, (double)FittedPerBatch / size, 0.5);
            return new()
            {
                LossModel = new PotModel { Method = method, Threshold = ThresholdRule.AtQuantile(quantile) },
            };
        }

        var rows = ofMaxima ? 1 : Math.Min((int)maxima.RowsPerBlock, size / FittedPerBatch);
        return new() { LossModel = new GevModel(BlockSize.Rows(rows)) { Method = method, PerObservation = true } };
    }

    // The first steps of a Fisher-Yates shuffle.
    private static LossSeries Batch(double[] sample, int size, SeededRandom random)
    {
        for (var i = 0; i < size; i++)
        {
            var pick = i + random.NextIndex(sample.Length - i);
            (sample[i], sample[pick]) = (sample[pick], sample[i]);
        }

        return new LossSeries(sample[..size]);
    }
}
