using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Tests.Adversaries;

public sealed class VectorMathTests
{
    private const double TwoLastPlaces = 2.4e-7;

    [Fact]
    public void Logarithms_and_exponentials_keep_their_digits_over_the_whole_range()
    {
        var random = new SeededRandom(1);
        for (var i = 0; i < 20_000; i++)
        {
            // Sizes from 1e-13 to 80, of either sign.
            var x = (float)Math.CopySign(80 * Math.Exp(-34 * Math.Pow(random.NextUniform(), 3)), random.NextNormal());
            var positive = MathF.Exp(x);

            AssertClose(Math.Exp(x), VectorMath.Exp(Vector512.Create(x)));
            AssertClose(Precise.Expm1(x), VectorMath.Expm1(Vector512.Create(x)));
            AssertClose(Math.Log(positive), VectorMath.Log(Vector512.Create(positive)));
        }
    }

    [Fact]
    public void An_exponential_beyond_single_precision_stays_finite_and_positive()
    {
        AssertClose(Math.Exp(87), VectorMath.Exp(Vector512.Create(1e9f)));
        AssertClose(Math.Exp(-87), VectorMath.Exp(Vector512.Create(float.MinValue)));
    }

    private static void AssertClose(double expected, Vector512<float> actual) =>
        Assert.Equal(expected, actual[VectorLanes.Width - 1], TwoLastPlaces * Math.Abs(expected));
}
