// Compiled by MSBuild while it builds, against .NET Standard 2.0, and no part of any assembly.
using System;
using System.IO;
using System.Security.Cryptography;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;
using static System.Diagnostics.DebuggableAttribute;

/// <summary>
/// Writes a copy of TorchSharp.dll that the JIT does not optimise. TorchSharp hands a Scalar's handle to native code
/// without keeping the Scalar alive, even in a plain a + b. In optimised code the finaliser can free it during the
/// call, and libtorch then reads freed memory. Unoptimised code keeps every argument alive until its method returns.
/// The arithmetic is in libtorch, and is untouched.
/// </summary>
public sealed class KeepTorchScalarsAlive : Task
{
    // TorchSharp 0.107.0 for net8.0. The offsets below hold for this file alone.
    private const string KnownSha256 = "4CDBEFE569482662109119685A31312C556CE24E67B6DAF75EB16CC62264809C";

    // The assembly's Debuggable attribute shares its value with other attributes, so that value cannot be edited. It is
    // pointed instead at the value of CompilationRelaxations, which nothing else uses, and that gains the two bits that
    // turn the optimiser off.
    private const int DebuggableValueIndexAt = 0xF5EB8, RelaxationsValueIndex = 0x14FB9, RelaxationsValueAt = 0x17678C;
    private const DebuggingModes Unoptimised = DebuggingModes.Default | DebuggingModes.DisableOptimizations;

    [Required]
    public string Source { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        var image = File.ReadAllBytes(Source);
        using (var sha256 = SHA256.Create())
        {
            if (BitConverter.ToString(sha256.ComputeHash(image)).Replace("-", "") != KnownSha256)
            {
                Log.LogError(
                    $"{Source} is not the file that this build step knows. Review the step for this TorchSharp.");
                return false;
            }
        }

        BitConverter.GetBytes(RelaxationsValueIndex).CopyTo(image, DebuggableValueIndexAt);
        BitConverter.GetBytes(BitConverter.ToInt32(image, RelaxationsValueAt) | (int)Unoptimised)
            .CopyTo(image, RelaxationsValueAt);

        // Deleting first means that a link left at the destination is never written through.
        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.Delete(Destination);
        File.WriteAllBytes(Destination, image);
        return true;
    }
}
