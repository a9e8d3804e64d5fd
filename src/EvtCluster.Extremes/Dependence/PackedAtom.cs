using System.Buffers.Binary;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// An atom as a large model is stored and sent. Written out as rows, its zeros would grow with the square of the
/// assets.
/// </summary>
/// <param name="Start">The column of its first share.</param>
/// <param name="Shares">Little-endian doubles, which JSON holds as base 64.</param>
internal sealed record PackedAtom(int Start, byte[]? Shares)
{
    public static PackedAtom[] Pack(AtomLaw law) => [.. law.Supports.Select(Pack)];

    /// <exception cref="InputException">The atoms are not valid.</exception>
    public static AtomLaw Unpack(PackedAtom?[] packed, int dimension)
    {
        var atoms = Array.ConvertAll(packed, atom => Unpack(atom, dimension));
        return new AtomLaw(ColumnShares.Checked(atoms, dimension, "atom"), dimension);
    }

    private static PackedAtom Pack(AtomSupport atom)
    {
        var bytes = new byte[atom.Shares.Length * sizeof(double)];
        for (var i = 0; i < atom.Shares.Length; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)), atom.Shares[i]);
        }

        return new PackedAtom(atom.Start, bytes);
    }

    private static AtomSupport Unpack(PackedAtom? atom, int dimension)
    {
        if (atom is not { Start: >= 0, Shares: { } bytes }
            || bytes.Length % sizeof(double) != 0
            || bytes.Length / sizeof(double) > dimension - atom.Start)
        {
            throw new InputException("A packed atom does not fit the model's columns. Fit the model again.");
        }

        var shares = new double[bytes.Length / sizeof(double)];
        for (var i = 0; i < shares.Length; i++)
        {
            shares[i] = BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)));
        }

        return new AtomSupport(atom.Start, shares);
    }
}
