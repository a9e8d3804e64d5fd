using System.Collections;

namespace EvtCluster.Extremes;

/// <summary>
/// Declares how text sets an options record. One line gives the flag, the query parameter, the form's field and the
/// entry in the API's description; the property that it sets is the JSON field.
/// </summary>
internal sealed class OptionTable<T> : IReadOnlyList<Flag>
{
    private readonly List<(Flag Flag, Func<T, string, T> Set)> options = [];

    public int Count => options.Count;

    public Flag this[int index] => options[index].Flag;

    public OptionTable<T> Text(string name, string help, Func<T, string, T> set) => Add(new Flag(name, help), set);

    public OptionTable<T> Switch(string name, string help, Func<T, bool, T> set) =>
        Add(new Flag(name, help, IsSwitch: true), (record, text) => set(record, Flag.IsOn(name, text)));

    public OptionTable<T> Number(string name, string help, Func<T, double, T> set) => Add(
        new Flag(name, help) { Value = FlagValue.Number }, (record, text) =>
            set(record, OptionText.Number(name, text)));

    public OptionTable<T> Integer(string name, string help, Func<T, int, T> set) => Add(
        new Flag(name, help) { Value = FlagValue.Integer },
        (record, text) => set(record, OptionText.Integer(name, text)));

    public OptionTable<T> Numbers(string name, string help, Func<T, double[], T> set) =>
        Text(name, help, (record, text) => set(record, OptionText.Numbers(name, text)));

    public OptionTable<T> Date(string name, string help, Func<T, DateOnly, T> set) =>
        Text(name, help, (record, text) => set(record, OptionText.Date(name, text)));

    public OptionTable<T> Repeated(string name, string help, Func<T, string[], T> set) =>
        Add(new Flag(name, help) { Value = FlagValue.Repeated }, (record, text) => set(record, text.Split('\n')));

    public OptionTable<T> Choice<TChoice>(string name, string help, Func<T, TChoice, T> set)
        where TChoice : struct, Enum => Add(
        new Flag(name, help) { Choices = [.. Enum.GetValues<TChoice>().Select(OptionText.Name)] },
        (record, text) => set(record, OptionText.Choice<TChoice>(name, text)));

    public OptionTable<T> Add(Flag flag, Func<T, string, T> set)
    {
        options.Add((flag, set));
        return this;
    }

    /// <summary>Sets the given options on <paramref name="defaults"/>, in the order of their declaration.</summary>
    /// <exception cref="InputException">An option is unknown, or its text cannot be read.</exception>
    public T Read(IReadOnlyDictionary<string, string> given, T defaults)
    {
        Flag.RefuseUnknown(given.Keys, this);
        return ReadOwn(given, defaults);
    }

    /// <summary>As <see cref="Read"/>, passing over options that belong to another table.</summary>
    public T ReadOwn(IReadOnlyDictionary<string, string> given, T defaults)
    {
        foreach (var (flag, set) in options)
        {
            defaults = given.TryGetValue(flag.Name, out var text) ? set(defaults, text) : defaults;
        }

        return defaults;
    }

    public IEnumerator<Flag> GetEnumerator() => options.Select(option => option.Flag).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
