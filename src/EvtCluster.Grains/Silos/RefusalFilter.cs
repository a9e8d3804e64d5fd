using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Silos;

/// <summary>Gives callers the library's input errors as the one exception that the contracts declare.</summary>
internal sealed class RefusalFilter : IIncomingGrainCallFilter
{
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (InputException refusal)
        {
            throw new RefusalException(Refusal.Invalid, refusal.Message);
        }
    }
}
