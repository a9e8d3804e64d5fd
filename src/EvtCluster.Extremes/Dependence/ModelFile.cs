using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Dependence;

/// <summary>The JSON form of a <see cref="JointModel"/>. Fields that this version does not know are ignored.</summary>
internal static class ModelFile
{
    public const int Format = 1;

    // The version of the nextBlock field, which releases before it pass over.
    private const int NextBlockFormat = 1;

    private const int MostAssetsUnpacked = 100;

    private const string Remedy = "Give a file written by evt joint fit, or correct this one.";

    private static readonly JsonSerializerOptions Dialect = new(EvtJson.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        AllowDuplicateProperties = false,
    };

    public static JointModel Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json.TrimStart('\uFEFF'));
            return Read(document.RootElement);
        }
        catch (JsonException fault)
        {
            throw new InputException($"The model is not JSON: it breaks off at line {fault.LineNumber + 1}. {Remedy}");
        }
    }

    /// <summary>The file as others read it, with every atom as a row of numbers.</summary>
    public static string ToJson(JointModel model) => JsonSerializer.Serialize(ToBody(model, pack: false), Dialect);

    private static JointModel Read(JsonElement root)
    {
        // The format is read first, since a newer one may lay out everything else differently.
        var format = Deserialize<Header>(root).Format ?? throw Missing("format");
        if (format != Format)
        {
            throw new InputException(format > Format
                ? $"The model has format {format}, which is newer than this version's ({Format}). "
                    + "Upgrade evt, or fit it again."
                : $"The model has format {format}, and formats start at 1. {Remedy}");
        }

        var file = Deserialize<Body>(root);
        var margins = file.Margins is { Length: > 0 } ? file.Margins : throw Missing("margins");
        var dependence = file.Dependence ?? throw Missing("dependence");
        Gev[] laws = [.. margins.Select(ToLaw)];
        return new JointModel(margins.Select(margin => margin!.Name!), laws, ToLaw(dependence, laws.Length))
        {
            Block = file.Block is null ? null : BlockSize.Parse(file.Block),
            NextBlock = file.NextBlock is null ? null : ToNextBlock(file.NextBlock),
            By = file.By,
            Unit = file.Unit,
            Network = Checked(dependence.Network),
        };
    }

    private static T Deserialize<T>(JsonElement root)
    {
        try
        {
            return root.Deserialize<T>(Dialect) ?? throw Missing("format");
        }
        catch (JsonException fault)
        {
            throw new InputException(
                $"The model has a repeated field, or a value of the wrong kind, at {fault.Path}. {Remedy}");
        }
    }

    private static Gev ToLaw(Margin? margin, int index)
    {
        var name = margin?.Name ?? throw Missing($"margins[{index}].name");
        try
        {
            return new Gev(
                margin.Location ?? throw Missing("location"),
                margin.Scale ?? throw Missing("scale"),
                margin.Shape ?? throw Missing("shape"));
        }
        catch (InputException fault)
        {
            throw new InputException($"Margin '{name}': {fault.Message}");
        }
    }

    private static DependenceLaw ToLaw(Law law, int dimension) => law.Kind switch
    {
        "atoms" => new AtomLaw([.. law.Atoms ?? throw Missing("dependence.atoms")]),
        "packed-atoms" => PackedAtom.Unpack(law.Packed ?? throw Missing("dependence.packed"), dimension),
        "logistic" => new LogisticLaw(dimension, law.Alpha ?? throw Missing("dependence.alpha")),
        "asymmetric-logistic" => new LogisticLaw(law.Terms ?? throw Missing("dependence.terms")),
        null => throw Missing("dependence.kind"),
        _ => throw new InputException(
            $"The model's dependence.kind is '{law.Kind}'. Choose one of: atoms, logistic, asymmetric-logistic."),
    };

    private static NextBlock ToNextBlock(Origin origin) => origin switch
    {
        { Format: null } => throw Missing("nextBlock.format"),
        { Format: not NextBlockFormat } => throw new InputException(
            $"The model's nextBlock has format {origin.Format}, and this version reads {NextBlockFormat}. "
            + "Upgrade evt, or fit it again."),
        { Rows: > 0 and var rows } => new NextBlock(origin.After, rows),
        _ => throw new InputException($"The model's nextBlock.rows is missing or not positive. {Remedy}"),
    };

    private static NetworkWeights? Checked(NetworkWeights? network) =>
        network is null || (network is { Kind: not null, Tensors: not null } && network.Tensors.All(IsWhole))
            ? network
            : throw new InputException(
                $"The model's dependence.network lacks a field, or a tensor's values do not fill its shape. {Remedy}");

    private static bool IsWhole(NetworkTensor? tensor) =>
        tensor is { Name: not null, Shape: not null, Values: not null }
        && tensor.Shape.All(size => size > 0)
        && tensor.Shape.Aggregate(1.0, (count, size) => count * size) == tensor.Values.Count
        && tensor.Values.All(float.IsFinite);

    private static InputException Missing(string field) => new($"The model has no '{field}'. {Remedy}");

    private static Body ToBody(JointModel model, bool pack)
    {
        var law = model.Dependence switch
        {
            LogisticLaw { Terms: [var only] } => new Law("logistic", Alpha: only.Alpha),
            LogisticLaw logistic => new Law("asymmetric-logistic", Terms: logistic.Terms),
            AtomLaw atoms when pack => new Law("packed-atoms", Packed: PackedAtom.Pack(atoms)),
            AtomLaw atoms => new Law("atoms", atoms.Rows()),
            _ => throw new UnreachableException(),
        };
        return new Body(
            Format,
            model.Block?.ToString(),
            model.NextBlock is { } next ? new Origin(NextBlockFormat, next.After, next.Rows) : null,
            model.By,
            model.Unit,
            [.. model.Names.Zip(model.Margins, (name, gev) => new Margin(name, gev.Location, gev.Scale, gev.Shape))],
            law with { Network = model.Network });
    }

    public sealed class Converter : JsonConverter<JointModel>
    {
        public override JointModel Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            using var document = JsonDocument.ParseValue(ref reader);
            return ModelFile.Read(document.RootElement);
        }

        public override void Write(Utf8JsonWriter writer, JointModel value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, ToBody(value, pack: value.Dimension > MostAssetsUnpacked), Dialect);
    }

    private sealed record Header(int? Format);

    private sealed record Body(
        int Format, string? Block, Origin? NextBlock, string? By, string? Unit, Margin?[]? Margins, Law? Dependence);

    private sealed record Origin(int? Format, DateOnly? After, int? Rows);

    private sealed record Margin(string? Name, double? Location, double? Scale, double? Shape);

    private sealed record Law(
        string? Kind,
        IEnumerable<double[]>? Atoms = null,
        PackedAtom?[]? Packed = null,
        double? Alpha = null,
        IReadOnlyList<LogisticTerm>? Terms = null,
        NetworkWeights? Network = null);
}
