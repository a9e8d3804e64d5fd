using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Numerics;

/// <summary>
/// Logarithms and exponentials to within two units of a float's last place. They are several times as fast as .NET's,
/// because they serve no zero, infinity or NaN. tests/peers/vector_math.py fits the polynomials.
/// </summary>
internal static class VectorMath
{
    private const float Ln2 = 0.693147181f;
    private const int MantissaBits = 23;

    /// <summary>The logarithm of a positive normal number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Log(Vector512<float> x)
    {
        // x = 2^power × (1 + f), with 1 + f between √½ and √2.
        const int RootOfHalf = 0x3F3504F3;
        var power = (x.AsInt32() - Vector512.Create(RootOfHalf)) >> MantissaBits;
        var f = (x.AsInt32() - (power << MantissaBits)).AsSingle() - Vector512<float>.One;
        var sum = Horner(f, Horner(f, Vector512.Create(0.0900420212f), -0.14257795f), 0.148064596f);
        sum = Horner(f, Horner(f, Horner(f, sum, -0.165750481f), 0.199731059f), -0.250016096f);
        sum = Horner(f, Horner(f, sum, 0.333336598f), -0.499999948f);
        var fraction = Vector512.FusedMultiplyAdd(f * f, sum, f);
        return Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(power), Vector512.Create(Ln2), fraction);
    }

    /// <summary>e^x, with x held within ±87.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Exp(Vector512<float> x)
    {
        var rest = Reduce(x, out var powerOfTwo);
        return Vector512.FusedMultiplyAdd(powerOfTwo, rest, powerOfTwo);
    }

    /// <summary>e^x - 1, with x held within ±87. It keeps its digits near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Expm1(Vector512<float> x)
    {
        var rest = Reduce(x, out var powerOfTwo);
        return Vector512.FusedMultiplyAdd(powerOfTwo, rest, powerOfTwo - Vector512<float>.One);
    }

    // e^x = powerOfTwo × (1 + the result).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Reduce(Vector512<float> x, out Vector512<float> powerOfTwo)
    {
        // Adding 1.5 × 2²³ rounds to a whole number, and leaves it in the low bits with a float's exponent bias.
        const float Rounder = 12582912f + 127, Ln2High = 0.693359375f, Ln2Low = -2.12194440e-4f;
        x = Vector512.MinNative(Vector512.MaxNative(x, Vector512.Create(-87f)), Vector512.Create(87f));
        var rounded = Horner(x, Vector512.Create(1 / Ln2), Rounder);
        var power = rounded - Vector512.Create(Rounder);
        powerOfTwo = (rounded.AsInt32() << MantissaBits).AsSingle();
        var r = Vector512.FusedMultiplyAdd(power, Vector512.Create(-Ln2High), x);
        r = Vector512.FusedMultiplyAdd(power, Vector512.Create(-Ln2Low), r);
        var sum = Horner(r, Horner(r, Vector512.Create(0.00139336435f), 0.00836317557f), 0.041666465f);
        return r * Horner(r, Horner(r, Horner(r, sum, 0.16666577f), 0.5f), 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Horner(Vector512<float> x, Vector512<float> higher, float coefficient) =>
        Vector512.FusedMultiplyAdd(x, higher, Vector512.Create(coefficient));
}
