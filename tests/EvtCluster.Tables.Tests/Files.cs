using System.IO.Compression;
using EvtCluster.Extremes;
using MiniExcelLibs;
using ParquetSharp;
using Encoding = System.Text.Encoding;

namespace EvtCluster.Tables.Tests;

/// <summary>One small table in several forms, and short ways to read and judge a file.</summary>
internal static class Files
{
    public const string Clean =
        "date,AA,Nestlé\n2010-01-04,1117.7,-0.5\n2010-01-05,1118.25,0.0205\n2010-01-13,1136,3\n";

    public static DateOnly[] Dates { get; } = [new(2010, 1, 4), new(2010, 1, 5), new(2010, 1, 13)];

    public static double[] First { get; } = [1117.7, 1118.25, 1136];

    public static double[] Second { get; } = [-0.5, 0.0205, 3];

    public static Table Read(string text, string flags = "", string source = "f.csv") =>
        Read(Encoding.UTF8.GetBytes(text), flags, source);

    public static Table Read(byte[] bytes, string flags = "", string source = "f.csv") =>
        TableReader.Read(new MemoryStream(bytes), source, Options(flags));

    public static ReadOptions Options(string flags) => ReadOptions.Parse(
        flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(flag => flag.Split('=', 2))
            .ToDictionary(flag => flag[0], flag => flag[1]));

    public static void AssertIsClean(Table table)
    {
        Assert.Equal(["AA", "Nestlé"], table.Assets);
        Assert.Equal(Dates, table.Dates);
        Assert.Equal(First, table.ValuesOf("AA").ToArray());
        Assert.Equal(Second, table.ValuesOf("Nestlé").ToArray());
        Assert.Equal(Read(Clean).Hash, table.Hash);
    }

    public static void AssertRefused(Func<object> read, params string[] words)
    {
        var message = Assert.Throws<InputException>(read).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            zip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static object[] SheetRows() =>
        [.. Dates.Select((date, row) =>
            new { date = date.ToDateTime(default), AA = First[row], Nestlé = Second[row] })];

    public static byte[] Workbook(Dictionary<string, object> sheets)
    {
        using var file = new MemoryStream();
        file.SaveAs(sheets);
        return file.ToArray();
    }

    /// <summary>
    /// As pandas writes it: timestamps, a nullable column, a single-precision one, in two row groups.
    /// </summary>
    public static byte[] Parquet()
    {
        using var file = new MemoryStream();
        ParquetSharp.Column[] columns =
            [new Column<double?>("AA"), new Column<float>("Nestlé"), new Column<DateTime>("__index_level_0__")];
        using (var writer = new ParquetFileWriter(file, columns, leaveOpen: true))
        {
            foreach (var rows in new[] { 0..2, 2..3 })
            {
                using var group = writer.AppendRowGroup();
                Write(group, First[rows].Cast<double?>());
                Write(group, Second[rows].Select(value => (float)value));
                Write(group, Dates[rows].Select(date => date.ToDateTime(default)));
            }

            writer.Close();
        }

        return file.ToArray();
    }

    public static void Write<T>(RowGroupWriter group, IEnumerable<T> values)
    {
        using var column = group.NextColumn().LogicalWriter<T>();
        column.WriteBatch(values.ToArray());
    }

    public static Positions ReadPositions(string text, PositionFileOptions? options = null) =>
        PositionReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "b.csv", options);

    public static string[] Codes(IEnumerable<Warning> warnings) => [.. warnings.Select(warning => warning.Code)];

    /// <summary>Weekdays from Monday 2010-01-04.</summary>
    public static IEnumerable<DateOnly> Weekdays(int count) => Enumerable.Range(0, count)
        .Select(day => new DateOnly(2010, 1, 4).AddDays(day + (2 * (day / 5))));

    /// <summary>A file of one series.</summary>
    public static string Series(IEnumerable<DateOnly> dates, IEnumerable<double> values) =>
        "date,A\n"
            + string.Join('\n', dates.Zip(values, (date, value) => FormattableString.Invariant($"{date:O},{value}")));
}
