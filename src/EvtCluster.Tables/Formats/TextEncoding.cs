using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using EvtCluster.Extremes;

namespace EvtCluster.Tables.Formats;

/// <summary>
/// Finds a text's encoding: its byte-order mark, else the user's word, else UTF-16 or UTF-8 by their shape.
/// </summary>
internal static class TextEncoding
{
    /// <summary>What a text that is not Unicode is taken for.</summary>
    public static Encoding Western => Named("1252");

    /// <summary>Null where the text is in some code page.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> head, string? named) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(true, throwOnInvalidBytes: true),
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when named is not null => Named(named),
        _ when head.Count((byte)0) > head.Length / 4 =>
            head.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode,
        _ => IsUtf8(head) ? new UTF8Encoding(false, throwOnInvalidBytes: true) : null,
    };

    public static bool IsUtf8(ReadOnlySpan<byte> head) => Utf8.IsValid(head)
        || (head.Length > 1 << 16
            && Utf8.ToUtf16(
                head, new char[head.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false)
                != OperationStatus.InvalidData);

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            var number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, CultureInfo.InvariantCulture, out var page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(
                    name);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"`encoding` has {Wording.Quote(name)}, which is not known. "
                + "Give one such as windows-1250 or shift_jis.");
        }
    }
}
