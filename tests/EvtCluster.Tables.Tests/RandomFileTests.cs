using System.Globalization;
using System.Text;
using System.Text.Json;
using EvtCluster.Extremes;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>Properties over seeded random files. EVT_FUZZ_ROUNDS lengthens the search.</summary>
public sealed class RandomFileTests
{
    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("EVT_FUZZ_ROUNDS")
        ?? "400", CultureInfo.InvariantCulture);

    [Theory]
    [InlineData("")]
    [InlineData("de-DE")]
    public void A_random_table_in_a_random_dialect_is_read_back_or_asked_about(string locale)
    {
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        var asked = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var file = new RandomFile(seed);
            Table table;
            try
            {
                table = Read(file.Bytes);
            }
            catch (InputException refusal) when (refusal.Message.Contains("Give `date-order", StringComparison.Ordinal))
            {
                table = Read(file.Bytes, $"date-order={file.DateOrder}");
                asked++;
            }

            var values = table.Assets.SelectMany(asset => table.ValuesOf(asset).ToArray());
            Assert.True(
                file.Names.SequenceEqual(table.Assets) && file.Dates.SequenceEqual(table.Dates ?? []), file.Text);
            Assert.True(file.Values.SelectMany(column => column).SequenceEqual(values), file.Text);
        }

        Assert.InRange(asked, 0, Rounds / 10);
    }

    [Fact]
    public void A_mutated_file_is_read_or_refused()
    {
        byte[][] binaries =
            [Gzip(Encoding.UTF8.GetBytes(Clean)), Workbook(new() { ["Data"] = SheetRows() }), Parquet()];
        var positions = "Book\nasset,exposure\nJPM,\"2,500.5\"\nKO,(7)\n"u8.ToArray();
        var read = 0;
        for (var seed = 0; seed < 4 * Rounds; seed++)
        {
            var original = (seed % 8) switch
            {
                < 3 and var kind => binaries[kind],
                3 => positions,
                _ => new RandomFile(seed).Bytes,
            };
            var bytes = Mutate(original, new SeededRandom(seed));
            read += Succeeds(() => PositionReader.Read(new MemoryStream(bytes), "f")) ? 1 : 0;
            read += Succeeds(() =>
            {
                var table = Table.FromBytes(Read(bytes).ToBytes());
                JsonSerializer.Serialize(table.Description, EvtJson.Options);
                return Book.Of(table, ValueKind.Prices, null, null);
            }) ? 1 : 0;
        }

        // Both outcomes must be common, or the mutations test nothing.
        Assert.InRange(read, Rounds / 4, 7 * Rounds);
    }

    [Fact]
    public void Mutated_stored_bytes_give_a_sound_table_or_are_refused()
    {
        var (stored, refused) = (Read(Clean).ToBytes(), 0);
        for (var seed = 0; seed < 10 * Rounds; seed++)
        {
            try
            {
                var table = Table.FromBytes(Mutate(stored, new SeededRandom(seed)));
                JsonSerializer.Serialize(table.Description, EvtJson.Options);
                Assert.Equal(table.Dates!.Order(), table.Dates);
                Succeeds(() => Book.Of(table.Append(table), ValueKind.Prices, null, null));
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, Rounds, (10 * Rounds) - 1);
    }

    private static bool Succeeds(Func<object> read)
    {
        try
        {
            read();
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static byte[] Mutate(byte[] original, SeededRandom random)
    {
        var marks = "\",;\t|\n\r.-e%(0 "u8.ToArray();
        List<byte> bytes = [.. original];
        for (var edits = 1 + random.NextIndex(4); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.NextIndex(bytes.Count);
            switch (random.NextIndex(4))
            {
                case 0:
                    bytes.Insert(at, marks[random.NextIndex(marks.Length)]);
                    break;
                case 1:
                    bytes.RemoveRange(at, 1 + random.NextIndex(bytes.Count - at));
                    break;
                default:
                    bytes[at] = (byte)random.NextIndex(256);
                    break;
            }
        }

        return [.. bytes];
    }
}
