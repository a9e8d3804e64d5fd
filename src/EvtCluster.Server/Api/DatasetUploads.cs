using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Access;
using EvtCluster.Server.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace EvtCluster.Server.Api;

/// <summary>
/// Takes data files from requests. A body waits on disk until all of it has come, so that a slow sender holds no
/// memory and delays nobody. Then a few small ones, and one large one, are in memory at a time.
/// </summary>
internal sealed class DatasetUploads(ServiceLimits limits) : IDisposable
{
    private const int MostBytesWaitingInMemory = 128 << 10;
    private const int SmallAtOnce = 8;

    private readonly FairTurns small = new(() => SmallAtOnce);
    private readonly SemaphoreSlim large = new(1);

    /// <param name="options">Those of <see cref="UploadOptions"/> and of reading.</param>
    public async Task<T> FromBodyAsync<T>(
        HttpContext context, Dictionary<string, string> options, Func<DatasetUpload, Task<T>> use)
    {
        var described = UploadOptions.Describe(options);
        var limit = limits.UploadMegabytes;
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit << 20;
        await using var body = new FileBufferingReadStream(context.Request.Body, MostBytesWaitingInMemory);
        try
        {
            await body.DrainAsync(context.RequestAborted);
        }
        catch (BadHttpRequestException fault) when (fault.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new RequestRefusedException(
                fault.StatusCode, $"The file is over the limit of {limit} MB. Send less, or gzip it.");
        }
        catch (IOException fault) when (IsOutOfSpace(fault))
        {
            throw new RequestRefusedException(
                StatusCodes.Status507InsufficientStorage,
                "The disk on which uploads wait is full, so nothing was saved. Ask an administrator to free space.");
        }

        body.Position = 0;
        return await InTurnAsync(context, body, described, use);
    }

    /// <summary>The web server has put a form's file on disk already.</summary>
    public async Task<T> FromFormAsync<T>(
        HttpContext context, Dictionary<string, string> options, Func<DatasetUpload, Task<T>> use)
    {
        var file = context.Request.Form.Files["file"] ?? throw new InputException("No file was chosen. Choose one.");
        await using var content = file.OpenReadStream();
        return await InTurnAsync(
            context, content, UploadOptions.Describe(options) with { Source = file.FileName }, use);
    }

    public void Dispose() => large.Dispose();

    // ENOSPC, and Windows' ERROR_DISK_FULL.
    private static bool IsOutOfSpace(IOException fault) => (fault.HResult & 0xFFFF) is 28 or 112;

    private async Task<T> InTurnAsync<T>(
        HttpContext context, Stream content, DatasetUpload described, Func<DatasetUpload, Task<T>> use)
    {
        if (content.Length <= UploadReader.MostSmallBytes)
        {
            return await small.RunAsync(context.Asker(), UseAsync);
        }

        await large.WaitAsync(context.RequestAborted);
        try
        {
            return await UseAsync();
        }
        finally
        {
            large.Release();
        }

        async Task<T> UseAsync()
        {
            var bytes = new byte[content.Length];
            await content.ReadExactlyAsync(bytes, context.RequestAborted);
            return await use(described with { Content = bytes });
        }
    }
}
