namespace EvtCluster.Extremes.Numerics;

/// <summary>A function's value and first two derivatives at a point.</summary>
internal readonly record struct Expansion(double Value, Triple Gradient, SymmetricMatrix Hessian)
{
    /// <summary>What a function to be maximised returns outside its domain.</summary>
    public static Expansion Outside => new(double.NegativeInfinity, default, default);

    public static Expansion operator +(Expansion a, Expansion b) =>
        new(a.Value + b.Value, a.Gradient + b.Gradient, a.Hessian + b.Hessian);

    /// <summary>The chain rule: g of this function, given g and its two derivatives at <see cref="Value"/>.</summary>
    public Expansion Through(double value, double slope, double curvature) =>
        new(value, slope * Gradient, (slope * Hessian) + (curvature * SymmetricMatrix.Outer(Gradient)));
}
