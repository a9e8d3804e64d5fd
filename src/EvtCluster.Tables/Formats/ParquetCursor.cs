using System.Text;
using EvtCluster.Extremes;
using ParquetSharp;

namespace EvtCluster.Tables.Formats;

/// <summary>Gives one column of a row group, a cell at a time.</summary>
internal abstract class ParquetCursor : IDisposable
{
    public abstract void AddCellTo(Row row);

    public abstract void Dispose();
}

/// <param name="add">Adds a stored value to a row, as its logical type says.</param>
internal sealed class ParquetCursor<T>(ColumnReader<T> reader, ParquetField field, Action<Row, T> add) : ParquetCursor
    where T : unmanaged
{
    private const int BatchLength = 512;
    private const int LongestList = 1 << 20;
    private readonly T[] values = new T[BatchLength];

    /// <summary>For each entry, how much of it is there: all of it at the field's own depth, else it is null.</summary>
    private readonly short[] depths = new short[BatchLength];

    /// <summary>For each entry of a list, 0 where it starts a row.</summary>
    private readonly short[] repetitions = new short[BatchLength];
    private long entries;
    private int entry;
    private int value;

    public override void AddCellTo(Row row)
    {
        if (!field.IsList)
        {
            AddEntry(row);
            return;
        }

        var list = new Row();
        do
        {
            AddEntry(list);
        }
        while (list.Count <= LongestList && HasEntry() && repetitions[entry] > 0);

        row.Add(list.Count <= LongestList
            ? new StringBuilder().AppendJoin(';', list.Texts()).ToString()
            : throw new InputException(
                Wording.Of($"Row {row.Number} has a list of over {LongestList:N0} numbers. Give fewer.")));
    }

    public override void Dispose() => reader.Dispose();

    private void AddEntry(Row row)
    {
        if (!HasEntry())
        {
            throw new EndOfStreamException("a column ends early");
        }

        if (depths[entry++] == field.Depth)
        {
            add(row, values[value++]);
        }
        else
        {
            row.Add("");
        }
    }

    // Text is read in place, so the next batch is asked for only once this one is used up.
    private bool HasEntry()
    {
        if (entry == entries)
        {
            (entry, value) = (0, 0);
            entries = reader.ReadBatch(BatchLength, depths, repetitions, values, out _);
        }

        return entry < entries;
    }
}
