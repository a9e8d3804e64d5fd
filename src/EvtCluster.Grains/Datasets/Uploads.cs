using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

internal static class Uploads
{
    private const int LongestSource = 200;

    public static ValueKind KindOf(string? values) => values is null
        ? throw new InputException(
            "Say what the cells hold: give values as prices, returns, log-returns, pnl or losses.")
        : OptionText.Choice<ValueKind>("values", values);

    public static string SourceOf(DatasetUpload upload) =>
        string.IsNullOrWhiteSpace(upload.Source)
            ? "upload"
            : upload.Source[..Math.Min(upload.Source.Length, LongestSource)];

    public static Table Read(DatasetUpload upload)
    {
        if (upload.IsPacked)
        {
            return Unpack(upload.Content);
        }

        using var content = new MemoryStream(upload.Content, writable: false);
        return TableReader.Read(content, SourceOf(upload), ReadOptions.Parse(upload.Reading), CancellationToken.None);
    }

    private static Table Unpack(byte[] content)
    {
        try
        {
            return Table.FromBytes(content);
        }
        catch (InvalidDataException damage)
        {
            throw new InputException(
                $"The packed table cannot be used. {damage.Message} Send the file itself instead.");
        }
    }
}
