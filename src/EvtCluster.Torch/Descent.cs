using TorchSharp.Modules;

namespace EvtCluster.Torch;

/// <summary>Adam, with a rate that falls in a straight line to zero so that the last step is a settled one.</summary>
internal sealed class Descent(IEnumerable<Parameter> parameters, double rate, int steps) : IDisposable
{
    private const int StepsPerTrim = 100;

    private readonly Adam adam = optim.Adam(parameters, rate, beta1: 0.9, beta2: 0.99, eps: 1e-12);
    private int taken;

    public void Step(Tensor objective)
    {
        adam.ParamGroups.Single().LearningRate = rate * (steps - taken++) / steps;
        adam.zero_grad();
        objective.backward();
        adam.step();
        if (taken % StepsPerTrim == 0)
        {
            TorchJob.ReturnFreedMemory();
        }
    }

    public void Dispose() => adam.Dispose();
}
