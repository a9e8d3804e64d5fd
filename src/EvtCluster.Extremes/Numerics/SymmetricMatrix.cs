namespace EvtCluster.Extremes.Numerics;

/// <summary>A symmetric 3 × 3 matrix as a value, so that a Newton step allocates nothing.</summary>
internal readonly record struct SymmetricMatrix(double XX, double XY, double XZ, double YY, double YZ, double ZZ)
{
    public static SymmetricMatrix operator +(SymmetricMatrix a, SymmetricMatrix b) =>
        new(a.XX + b.XX, a.XY + b.XY, a.XZ + b.XZ, a.YY + b.YY, a.YZ + b.YZ, a.ZZ + b.ZZ);

    public static SymmetricMatrix operator *(double factor, SymmetricMatrix a) =>
        new(factor * a.XX, factor * a.XY, factor * a.XZ, factor * a.YY, factor * a.YZ, factor * a.ZZ);

    public static SymmetricMatrix Outer(Triple v) =>
        new(v.X * v.X, v.X * v.Y, v.X * v.Z, v.Y * v.Y, v.Y * v.Z, v.Z * v.Z);

    public Triple Times(Triple v) =>
        new(new Triple(XX, XY, XZ).Dot(v), new Triple(XY, YY, YZ).Dot(v), new Triple(XZ, YZ, ZZ).Dot(v));

    /// <summary>Solves M·x = b by LDLᵀ; false unless the matrix is positive definite.</summary>
    public bool TrySolve(Triple b, out Triple x)
    {
        double l21 = XY / XX, l31 = XZ / XX;
        var d2 = YY - (l21 * XY);
        var l32 = (YZ - (l21 * XZ)) / d2;
        var d3 = ZZ - (l31 * XZ) - (l32 * l32 * d2);
        var y2 = b.Y - (l21 * b.X);
        var x3 = (b.Z - (l31 * b.X) - (l32 * y2)) / d3;
        var x2 = (y2 / d2) - (l32 * x3);
        x = new Triple((b.X / XX) - (l21 * x2) - (l31 * x3), x2, x3);
        return XX > 0 && d2 > 0 && d3 > 0 && double.IsFinite(x.MaxNorm);
    }
}
