using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Jobs;

internal static class JobSetup
{
    public static IServiceCollection AddJobs(this IServiceCollection services) => services
        .AddSingleton<JobPlans>()
        .AddSingleton<JobLauncher>();
}
