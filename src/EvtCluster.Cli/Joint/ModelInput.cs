using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Cli.Joint;

/// <summary>The model file that a command takes as its argument.</summary>
internal sealed class ModelInput
{
    private readonly Argument<string> path =
        new("MODEL") { Description = "A model file from evt joint fit; - is standard input." };

    public ModelInput(Command command) => command.Add(path);

    public string Source(ParseResult parsed) => InputFile.NameOf(parsed.GetRequiredValue(path));

    public JointModel Read(ParseResult parsed) => InputFile.Read(parsed.GetRequiredValue(path), (stream, name) =>
    {
        using var reader = new StreamReader(stream);
        try
        {
            return JointModel.Parse(reader.ReadToEnd());
        }
        catch (InputException fault)
        {
            throw new InputException($"{name}: {fault.Message}");
        }
    });
}
