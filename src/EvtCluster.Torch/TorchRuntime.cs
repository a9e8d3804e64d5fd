using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using EvtCluster.Extremes;

namespace EvtCluster.Torch;

/// <summary>Loads libtorch when it is first needed, and says why if it cannot.</summary>
public static partial class TorchRuntime
{
    private static readonly Lazy<string?> LoadFailure = new(() =>
        TryLoad("torch_cpu") ?? TryLoad("LibTorchSharp") ?? CheckAssembly());

    /// <summary>Makes sure that Torch runs on a device: <c>cpu</c>, <c>cuda</c> or <c>cuda:N</c>.</summary>
    /// <exception cref="InputException">The device is misspelt, or this machine or build does not have it.</exception>
    /// <exception cref="InvalidOperationException">The native libraries are missing or do not load.</exception>
    public static void Require(string device)
    {
        var name = DeviceName().Match(device);
        if (!name.Success)
        {
            throw new InputException($"'{device}' is not a device. Give cpu, or a GPU such as cuda:0.");
        }

        // TorchSharp's own loader blames a missing package whatever went wrong, so the libraries are tried here first.
        if (LoadFailure.Value is { } cause)
        {
            throw new InvalidOperationException(
                $"Torch cannot be loaded: {cause} The managed engine and the one-layer dMNN need no Torch.");
        }

        if (device != "cpu")
        {
            RequireGpu(
                device, name.Groups["index"].Success ? OptionText.Integer("device", name.Groups["index"].Value) : 0);
        }
    }

    private static void RequireGpu(string device, int index)
    {
        if (Find("torch_cuda") is null)
        {
            throw new InputException(
                $"The device {device} needs CUDA, which this build lacks. Build with -p:TorchCuda=true, or use cpu.");
        }

        var count = cuda.is_available() ? cuda.device_count() : 0;
        if (index >= count)
        {
            throw new InputException(
                $"There is no device {device}: Torch sees {count} GPUs. Check the NVIDIA driver, or use cpu.");
        }
    }

    private static string? TryLoad(string library)
    {
        if (Find(library) is not { } path)
        {
            return $"{FileName(library)} is not under {AppContext.BaseDirectory}. "
                + $"Install or build evt for {RuntimeInformation.RuntimeIdentifier}; "
                + "libtorch exists for linux-x64, osx-arm64, win-x64 and win-arm64.";
        }

        try
        {
            NativeLibrary.Load(path);
            return null;
        }
        catch (Exception fault) when (fault is DllNotFoundException or BadImageFormatException)
        {
            // The system loader's own words come last, after .NET's general advice.
            return $"{fault.Message.Trim().Split('\n')[^1].TrimEnd('.')}.";
        }
    }

    private static string? CheckAssembly() =>
        typeof(torch).Assembly.GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true }
            ? null
            : "this TorchSharp.dll can free a number while it is in use. "
                + "Import Native/Libtorch.targets in the executable.";

    private static string? Find(string library)
    {
        var packaged = (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        return packaged.Append(AppContext.BaseDirectory).Select(folder => Path.Combine(folder, FileName(library)))
            .FirstOrDefault(File.Exists);
    }

    private static string FileName(string library)
    {
        var extension = OperatingSystem.IsMacOS() ? "dylib" : "so";
        return OperatingSystem.IsWindows() ? $"{library}.dll" : $"lib{library}.{extension}";
    }

    [GeneratedRegex(@"^(cpu|cuda(:(?<index>[0-9]{1,3}))?)\z")]
    private static partial Regex DeviceName();
}
