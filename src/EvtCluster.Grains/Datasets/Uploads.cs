using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

internal static class Uploads
{
    public const string Unnamed = "upload";

    private const int LongestSource = 200;

    public static ValueKind KindOf(string? values) => values is null
        ? throw new InputException(
            "Say what the cells hold: give `values` as prices, returns, log-returns, pnl or losses.")
        : OptionText.Choice<ValueKind>("values", values);

    public static string SourceOf(DatasetUpload upload) =>
        string.IsNullOrWhiteSpace(upload.Source)
            ? Unnamed
            : upload.Source[..Math.Min(upload.Source.Length, LongestSource)];

    public static Table Read(DatasetUpload upload, ReadLimits limits, CancellationToken cancellation)
    {
        if (upload.IsPacked)
        {
            return Unpack(upload.Content, limits);
        }

        using var content = new MemoryStream(upload.Content, writable: false);
        var options = ReadOptions.Parse(upload.Reading) with { Limits = limits };
        return TableReader.Read(content, SourceOf(upload), options, cancellation);
    }

    private static Table Unpack(byte[] content, ReadLimits limits)
    {
        try
        {
            return Table.FromBytes(content, limits);
        }
        catch (InvalidDataException damage)
        {
            throw new InputException(
                $"The packed table cannot be used. {damage.Message} Send the file itself instead.");
        }
    }
}
