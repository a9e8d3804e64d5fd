using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>A way to make a dataset's next version.</summary>
/// <param name="Upload">The file that it needs read, if any.</param>
[GenerateSerializer, Immutable, Alias("evt.dataset-edit")]
internal abstract record DatasetEdit([property: Id(0)] DatasetUpload? Upload)
{
    /// <summary>Refuses what can be refused before a file is read, and names the version that it starts from.</summary>
    /// <param name="stored">Null where nothing has the name.</param>
    public abstract DatasetVersion? BasisIn(Dataset? stored, string name);

    public abstract VersionDraft Draft(EditInputs inputs);
}

/// <param name="Basis">The version that <see cref="DatasetEdit.BasisIn"/> named.</param>
/// <param name="Stored">That version's table.</param>
/// <param name="Uploaded">The edit's file, as it was read.</param>
internal sealed record EditInputs(DatasetVersion? Basis, Table? Stored, Table? Uploaded, DateOnly Today);

/// <summary>Makes a file the whole of the data.</summary>
[GenerateSerializer, Immutable, Alias("evt.dataset-replacement")]
internal sealed record Replacement(DatasetUpload Upload) : DatasetEdit(Upload)
{
    public override DatasetVersion? BasisIn(Dataset? stored, string name)
    {
        Names.Checked("dataset", name);
        Uploads.KindOf(Upload!.Values);
        return null;
    }

    public override VersionDraft Draft(EditInputs inputs) =>
        new(inputs.Uploaded!, Uploads.KindOf(Upload!.Values), Uploads.SourceOf(Upload), VersionOrigin.Upload)
        {
            Warnings = DateLeaps.WarningsOf(inputs.Uploaded!.Dates, inputs.Today),
        };
}

/// <summary>Adds a file's rows to the newest version.</summary>
[GenerateSerializer, Immutable, Alias("evt.dataset-rows")]
internal sealed record NewRows(DatasetUpload Upload) : DatasetEdit(Upload)
{
    /// <summary>The rows may contradict stored values, and win.</summary>
    [Id(0)]
    public bool Corrects { get; init; }

    /// <summary>Whether each row is an event, of which a day may have several. Null goes by the stored dates.</summary>
    [Id(1)]
    public bool? AreEvents { get; init; }

    public override DatasetVersion BasisIn(Dataset? stored, string name)
    {
        var newest = (stored ?? throw Names.NotFound("dataset", name)).Newest;
        return Upload!.Values is null || Uploads.KindOf(Upload.Values) == Uploads.KindOf(newest.Values)
            ? newest
            : throw new InputException(
                $"The dataset '{name}' holds {newest.Values}, and the rows are said to be {Upload.Values}. "
                + $"Append {newest.Values}.");
    }

    public override VersionDraft Draft(EditInputs inputs)
    {
        var (stored, rows, values) = (inputs.Stored!, inputs.Uploaded!, Uploads.KindOf(inputs.Basis!.Values));
        DateLeaps.Refuse(stored.Dates, rows.Dates, inputs.Today);
        var source = Uploads.SourceOf(Upload!);
        return Corrects
            ? new(stored.Correct(rows).Table, values, source, VersionOrigin.Correction)
            : new(stored.Append(rows, values, AreEvents), values, source, VersionOrigin.Append);
    }
}

/// <summary>Makes an earlier version's content the newest, as a version of its own.</summary>
[GenerateSerializer, Immutable, Alias("evt.dataset-restoration")]
internal sealed record Restoration([property: Id(0)] int Number) : DatasetEdit(Upload: null)
{
    public override DatasetVersion BasisIn(Dataset? stored, string name) =>
        (stored ?? throw Names.NotFound("dataset", name)).Kept(Number);

    public override VersionDraft Draft(EditInputs inputs) =>
        new(inputs.Stored!, Uploads.KindOf(inputs.Basis!.Values), inputs.Basis.Source, VersionOrigin.Restoration)
        {
            RestoredFrom = Number,
        };
}
