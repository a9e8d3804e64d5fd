using EvtCluster.Grains.Schedules;
using EvtCluster.Grains.Workers;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Jobs;

internal static class JobSetup
{
    public static IServiceCollection AddJobs(this IServiceCollection services) => services
        .AddSingleton<WorkerPool>()
        .AddSingleton<JobPlans>()
        .AddSingleton<JobLauncher>()
        .AddSingleton<JobResults>()
        .AddSingleton<RunSteps>();
}
