namespace EvtCluster.Extremes.Positions;

/// <summary>The currency that exposures are written in.</summary>
public enum ExposureCurrency
{
    /// <summary>Each line's own.</summary>
    Local,

    /// <summary>The book's base. A line's currency then only says which rate it is exposed to.</summary>
    Base,
}

/// <summary>What is done about a row on which an asset has no value.</summary>
public enum GapRule
{
    /// <summary>The row is left out for the whole book.</summary>
    Drop,

    /// <summary>The price is the last one, for at most five rows. Later rows of the gap are left out.</summary>
    Carry,
}

/// <summary>How positions and market data become losses.</summary>
public sealed record BookOptions
{
    /// <summary>The code of the currency that losses are given in. Without one, nothing is converted.</summary>
    public string? Base { get; init; }

    /// <summary>In a table of rates, a column named by one currency holds its units for one of this.</summary>
    public string? FxPer { get; init; }

    /// <summary>Local by default.</summary>
    public ExposureCurrency ExposuresIn { get; init; }

    /// <summary>Drop by default.</summary>
    public GapRule Gaps { get; init; }

    /// <summary>A price's move across more calendar days than this is left out. Null keeps every move.</summary>
    public int? LongestGap
    {
        get;
        init => field = value is not <= 0
            ? value
            : throw new InputException($"`longest-gap` has {value}. Give a number of days from 1.");
    }

    /// <summary>Later rows and later positions are ignored.</summary>
    public DateOnly? AsOf { get; init; }

    internal static OptionTable<BookOptions> Flags { get; } = new OptionTable<BookOptions>()
        .Date("as-of", "Ignore all later rows and positions.", (options, day) => options with { AsOf = day })
        .Text(
            "base",
            "The currency of the losses, such as EUR.",
            (options, code) => options with { Base = Currency.Require("base", code) })
        .Text(
            "fx-per",
            "Each column of the rates that is named by one currency holds its units for one of this.",
            (options, code) => options with { FxPer = Currency.Require("fx-per", code) })
        .Choice<ExposureCurrency>(
            "exposures-in",
            "local or base: the currency that the exposures are written in. Default: local.",
            (options, currency) => options with { ExposuresIn = currency })
        .Choice<GapRule>(
            "gaps",
            "drop a row on which a price is missing, or carry the last price for up to 5 rows. Default: drop.",
            (options, rule) => options with { Gaps = rule })
        .Integer(
            "longest-gap",
            "Leave out a price's move across more days than this.",
            (options, days) => options with { LongestGap = days });

    /// <summary>Reads options by their names, such as <c>gaps</c>, from text as users type it.</summary>
    /// <exception cref="InputException">An option is unknown, or its text cannot be read.</exception>
    public static BookOptions Parse(IReadOnlyDictionary<string, string> given, BookOptions? defaults = null) =>
        Flags.Read(given, defaults ?? new BookOptions());
}
