// Compiled by MSBuild while it builds, against .NET Standard 2.0, and no part of any assembly.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Writes a copy of TorchSharp's Linux binding that loads with GCC 12's libstdc++ (Debian 12, Ubuntu 22.04). The
/// original asks for GLIBCXX_3.4.32 on behalf of one marker symbol that it never uses. The copy asks for GLIBCXX_3.4.30
/// there, and is otherwise the same.
/// </summary>
public sealed class RetargetTorchSharp : Task
{
    private const string TooNew = "GLIBCXX_3.4.32",
        Available = "GLIBCXX_3.4.30",
        Marker = "_ZSt21ios_base_library_initv";
    private const uint Relocations = 4, DynamicSymbols = 11, VersionNeeds = 0x6FFFFFFE, SymbolVersions = 0x6FFFFFFF;
    private const int SymbolSize = 24, RelocationSize = 24;

    // Offsets within an Elf64_Vernaux entry.
    private const int NeedHash = 0, NeedIndex = 6, NeedName = 8, NeedNext = 12;

    private byte[] elf;

    [Required]
    public string Source { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        try
        {
            elf = File.ReadAllBytes(Source);
            Retarget();
        }
        catch (Exception fault) when (fault is InvalidDataException || fault is ArgumentException
            || fault is OverflowException)
        {
            Log.LogError(
                $"{Source} is not the file that this build step knows: "
                + $"{fault.Message} Review the step for this TorchSharp.");
            return false;
        }

        // Deleting first means that a link left at the destination is never written through.
        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.Delete(Destination);
        File.WriteAllBytes(Destination, elf);
        return true;
    }

    private void Retarget()
    {
        Expect(
            elf.Take(6).SequenceEqual(new byte[] { 0x7F, 0x45, 0x4C, 0x46, 2, 1 }),
            "it is not a 64-bit little-endian ELF file.");
        var (symbols, versions) = (OnlySection(DynamicSymbols), OnlySection(SymbolVersions));
        var names = Start(Sections().ElementAt(Word(symbols + 40)));
        var needs = Needs(OnlySection(VersionNeeds)).ToLookup(need => Text(names + Word(need + NeedName)));
        Expect(
            needs[TooNew].Count() == 1 && needs[Available].Count() == 1,
            $"it does not ask once each for {TooNew} and {Available}.");
        var (tooNew, available) = (needs[TooNew].Single(), needs[Available].Single());

        var users = Enumerable.Range(0, Size(symbols) / SymbolSize)
            .Where(symbol => (Half(Start(versions) + (2 * symbol)) & 0x7FFF) == Half(tooNew + NeedIndex)).ToList();
        var userNames = users.Select(symbol => Text(names + Word(Start(symbols) + (SymbolSize * symbol)))).ToList();
        Expect(userNames.SequenceEqual(new[] { Marker }), $"it needs {TooNew} for {string.Join(", ", userNames)}.");
        Expect(!RelocatedSymbols().Contains(users[0]), $"it really uses {Marker}.");

        Array.Copy(elf, available + NeedHash, elf, tooNew + NeedHash, 4);
        Array.Copy(elf, available + NeedName, elf, tooNew + NeedName, 4);
    }

    private IEnumerable<int> Needs(int section)
    {
        for (int left = Word(section + 44), library = Start(section); left > 0; left--, library += Word(library + 12))
        {
            for (int count = Half(library + 2),
                need = library + Word(library + 8); count > 0; count--, need += Word(need + NeedNext))
            {
                yield return need;
            }
        }
    }

    private IEnumerable<int> RelocatedSymbols() =>
        Sections().Where(section => Type(section) == Relocations).SelectMany(section =>
            Enumerable.Range(0, Size(section) / RelocationSize)
                .Select(entry => Word(Start(section) + (RelocationSize * entry) + 12)));

    private IEnumerable<int> Sections() =>
        Enumerable.Range(0, Half(0x3C)).Select(index => Address(0x28) + (index * Half(0x3A)));

    private int OnlySection(uint type)
    {
        var found = Sections().Where(section => Type(section) == type).ToList();
        Expect(found.Count == 1, $"it has {found.Count} sections of type 0x{type:X}.");
        return found[0];
    }

    private uint Type(int section) => BitConverter.ToUInt32(elf, section + 4);

    private int Start(int section) => Address(section + 24);

    private int Size(int section) => Address(section + 32);

    private int Half(int at) => BitConverter.ToUInt16(elf, at);

    private int Word(int at) => BitConverter.ToInt32(elf, at);

    private int Address(int at) => checked((int)BitConverter.ToInt64(elf, at));

    private string Text(int at) => Encoding.ASCII.GetString(elf, at, Array.IndexOf(elf, (byte)0, at) - at);

    private static void Expect(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
