using System.Reflection;

namespace EvtCluster.Benchmarks;

/// <summary>
/// Makes a static method a study that these arguments run, such as "adversary sizes". It takes the output, and returns
/// nothing, a task, or whether its check held.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class StudyAttribute(string arguments) : Attribute
{
    public string Arguments => arguments;

    /// <summary>Every study of this assembly, by its arguments.</summary>
    public static Dictionary<string, Func<TextWriter, Task<bool>>> All()
    {
        const BindingFlags Static = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        var studies =
            from type in typeof(StudyAttribute).Assembly.GetTypes()
            from method in type.GetMethods(Static)
            from study in method.GetCustomAttributes<StudyAttribute>()
            select (study.Arguments, Run: (Func<TextWriter, Task<bool>>)(output => RunAsync(method, output)));
        return studies.ToDictionary();
    }

    private static async Task<bool> RunAsync(MethodInfo method, TextWriter output)
    {
        var result = method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [output], null);
        await (result as Task ?? Task.CompletedTask);
        return result is not (false or Task<bool> { Result: false });
    }
}
