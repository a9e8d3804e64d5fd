using System.Globalization;
using System.IO.Compression;
using System.Text;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using ExcelDataReader;

namespace EvtCluster.Tables.Formats;

/// <summary>Excel files. Cells are read by their stored values, whatever format shows them.</summary>
internal static class Workbook
{
    private const string Format = "an Excel workbook";
    private const int SampleRows = 120;
    private const long MostSharedText = 256 << 20;

    // The bytes of <c><v>1</v></c>.
    private const int ShortestCell = 15;

    public static Sheet Open(MemoryStream content, bool zipped, ReadOptions options) => SheetOpener.Decode(Format, () =>
    {
        if (zipped)
        {
            CheckArchive(content, options.Limits);
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var book = ExcelReaderFactory.CreateReader(content);
        var name = ChooseSheet(book, options.Sheet);
        book.Reset();
        while (book.Name != name && book.NextResult())
        {
        }

        return new Sheet(zipped ? "xlsx" : "xls", Rows(book).DisposingAtEnd(book))
        {
            Name = name,
            CountRows = _ => book.RowCount,
        };
    });

    private static void CheckArchive(MemoryStream content, ReadLimits limits)
    {
        using (var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true))
        {
            limits.CheckBytes(archive.Entries.Sum(entry => entry.Length));
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw new InputException(
                    "The file is a zip archive but not an Excel workbook. "
                    + "Unpack it, or save the table as xlsx or CSV.");
            }

            CheckParts(archive, limits);
        }

        content.Position = 0;
    }

    // The library holds all the shared text in memory, and scans a whole sheet before it gives the first row.
    private static void CheckParts(ZipArchive archive, ReadLimits limits)
    {
        var forText = limits with { Bytes = Math.Min(limits.Bytes, MostSharedText) };
        foreach (var part in archive.Entries)
        {
            forText.CheckBytes(
                part.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase) ? part.Length : 0);
            if (part.Length / ShortestCell > limits.Values)
            {
                // One cell in each row may be a date, and a header's cells are no values.
                const int Others = (1 << 20) + (1 << 14);
                using var xml = part.Open();
                limits.CheckValues(RowCensus.Cells(xml, limits.Values + Others) - Others);
            }
        }
    }

    private static string ChooseSheet(IExcelDataReader book, string? wanted)
    {
        List<string> all = [], withNumbers = [];
        do
        {
            all.Add(book.Name);
            if (wanted is null && book.VisibleState is null or "visible"
                && Rows(book).Take(SampleRows).Any(CellKinds.HasNumber))
            {
                withNumbers.Add(book.Name);
            }
        }
        while (book.NextResult());

        if (wanted is not null)
        {
            return all[new NameIndex(all).Find(wanted, "`sheet`")];
        }

        return withNumbers.Count <= 1 ? withNumbers.FirstOrDefault(all[0]) : throw new InputException(
            $"The sheets {Wording.Names(withNumbers)} all hold numbers. Choose one with `sheet`.");
    }

    private static IEnumerable<Row> Rows(IExcelDataReader book)
    {
        var row = new Row();
        for (var number = 1; SheetOpener.Decode(Format, () => Fill(row, number, book)); number++)
        {
            yield return row;
        }
    }

    private static IEnumerable<Row> DisposingAtEnd(this IEnumerable<Row> rows, IDisposable owner)
    {
        using (owner)
        {
            foreach (var row in rows)
            {
                yield return row;
            }
        }
    }

    private static bool Fill(Row row, int number, IExcelDataReader book)
    {
        if (!book.Read())
        {
            return false;
        }

        row.Begin(number);
        for (var column = 0; column < book.FieldCount; column++)
        {
            switch (book.GetValue(column))
            {
                case double value:
                    row.Add(value);
                    break;
                // Excel keeps a time of day as that time on the day before its calendar starts.
                case DateTime { Year: 1899 } clock:
                    row.Add(clock.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture));
                    break;
                case DateTime time:
                    row.Add(time.ToString("s", CultureInfo.InvariantCulture));
                    break;
                case var other:
                    row.Add(Convert.ToString(other, CultureInfo.InvariantCulture));
                    break;
            }
        }

        return true;
    }
}
