namespace EvtCluster.Extremes;

/// <summary>An option as the command line, query strings and forms all spell it.</summary>
/// <param name="Name">Without dashes.</param>
/// <param name="IsSwitch">It takes no value on the command line, and reads as "true".</param>
internal sealed record Flag(string Name, string Help, bool IsSwitch = false)
{
    /// <summary>
    /// What its text stands for, which decides its schema in the API's description and its field in a form.
    /// </summary>
    public FlagValue Value { get; init; } = IsSwitch ? FlagValue.Switch : FlagValue.Text;

    /// <summary>The only values that it takes, if it is a choice.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Refuses a name that is not among the flags, which would otherwise be ignored without a word.</summary>
    public static void RefuseUnknown(IEnumerable<string> given, IReadOnlyList<Flag> flags)
    {
        if (given.FirstOrDefault(name => flags.All(flag => flag.Name != name)) is { } unknown)
        {
            throw new InputException(
                $"There is no option '{unknown}' here. Choose from: "
                + $"{string.Join(", ", flags.Select(flag => flag.Name))}.");
        }
    }

    public static bool IsOn(string name, string text) => text.Length == 0 || (bool.TryParse(text, out var on)
        ? on
        : throw new InputException($"`{name}` has '{text}'. Give true or false."));
}

internal enum FlagValue
{
    Text,
    Switch,
    Number,
    Integer,

    /// <summary>Text that may be given several times. The values are then joined, one to a line.</summary>
    Repeated,
}
