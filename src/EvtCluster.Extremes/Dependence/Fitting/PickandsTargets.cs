using System.Numerics.Tensors;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>The values of ℓ that a network is trained toward.</summary>
internal abstract class PickandsTargets(int dimension, int seed) : IPickandsTargets
{
    private const long DirectionStream = 0x4A01;

    public int Dimension => dimension;

    public DirectionSampler Directions { get; } = new(dimension, new SeededRandom(seed, DirectionStream));

    public abstract float At(Direction direction);

    public void Draw(Span<float> directions, Span<float> values)
    {
        directions.Clear();
        for (var i = 0; i < values.Length; i++)
        {
            var direction = Directions.Next();
            var total = TensorPrimitives.Sum(direction.Weights);
            values[i] = At(direction) / total;
            for (var s = 0; s < direction.Columns.Length; s++)
            {
                directions[(i * dimension) + direction.Columns[s]] = direction.Weights[s] / total;
            }
        }
    }
}

/// <summary>The exact values of a law, for distilling it into another form.</summary>
internal sealed class LawTargets(DependenceLaw law, int seed) : PickandsTargets(law.Dimension, seed)
{
    private readonly double[] point = new double[law.Dimension];

    public override float At(Direction direction)
    {
        Array.Clear(point);
        for (var s = 0; s < direction.Columns.Length; s++)
        {
            point[direction.Columns[s]] = direction.Weights[s];
        }

        return (float)law.Exponent(point);
    }
}
