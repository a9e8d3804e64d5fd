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

        return new Sheet(zipped ? "xlsx" : "xls", Rows(book).DisposingAtEnd(book)) { Name = name };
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
        }

        content.Position = 0;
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

        return wanted is not null ? all[new NameIndex(all).Find(wanted, "`sheet`")]
            : withNumbers.Count <= 1 ? withNumbers.FirstOrDefault(all[0])
            : throw new InputException(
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
