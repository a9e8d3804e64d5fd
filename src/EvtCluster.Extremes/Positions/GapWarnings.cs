namespace EvtCluster.Extremes.Positions;

/// <summary>Says what a book's history lacks, what was filled in, and which prices are old.</summary>
internal sealed class GapWarnings(MarketData market, Periods periods, BookOptions options)
{
    /// <summary>
    /// Past this share of the rows, dropping them distorts the figures enough to name the other rule.
    /// </summary>
    private const double LargeShare = 0.05;

    private string Counts => Wording.List(
        periods.Missing.Select(series => Wording.Of($"{Wording.Quote(series.Name)} lacks {series.Count:N0}")));

    public InputException TooFew() => new(
        $"There are too few observations: {Wording.Count(periods.Rows.Length, "row")} with a value for every asset in "
        + (periods.Missing.Count == 0
            ? "use. Give a longer history."
            : $"use ({Counts}). Give a longer history, leave those assets out, or try `gaps=carry`."));

    /// <exception cref="InputException">A quantity would be valued at a stale price.</exception>
    public IEnumerable<Warning> Of(
        IReadOnlyList<(PositionLine Line, AssetHistory History)> held, IEnumerable<ForeignCurrency> rates)
    {
        var assets = held.DistinctBy(pair => (pair.Line.Asset, pair.Line.Proxy)).ToList();
        Warning?[] warnings =
        [
            Stale(held),
            rates.Select(Stale).FirstOrDefault(warning => warning is not null),
            LeftOut(assets.Exists(pair => pair.History.FirstRow > 0 && pair.Line.Proxy is null)),
            Filled(
                "gaps-carried",
                $"Missing values were filled from the last price, for at most {AssetHistory.RowsCarried} rows",
                assets.Select(pair => (Wording.Quote(pair.Line.Asset), pair.History.Carried))),
            Filled(
                "proxy-used",
                "A proxy's moves stand in where an asset has no history",
                assets.Select(pair =>
                    ($"{Wording.Quote(pair.Line.Proxy)} for {Wording.Quote(pair.Line.Asset)}", pair.History.Proxied))),
            LongMoves(),
        ];
        return warnings.OfType<Warning>();
    }

    private static Warning? Filled(string code, string finding, IEnumerable<(string Name, int Rows)> counts)
    {
        var filled = counts.Where(count => count.Rows > 0).OrderByDescending(count => count.Rows).ToList();
        var list = Wording.List(filled.Select(count => $"{count.Name} on {Wording.Count(count.Rows, "row")}"));
        var all = Wording.Count(filled.Sum(count => count.Rows), "value");
        return filled.Count == 0 ? null : new Warning(code, $"{finding}: {list} ({all} in all).");
    }

    private Warning? LeftOut(bool anAssetStartsLate)
    {
        var (rows, all) = (periods.Rows, market.RowCount);
        if (periods.Missing.Count == 0)
        {
            return null;
        }

        List<string> sentences =
            [Wording.Of($"Left out {all - rows.Length:N0} of {all:N0} rows for a missing value ({Counts}).")];
        if (rows[0] > 0)
        {
            sentences.Add($"The data in use starts {market.Locate(rows[0])}.");
        }

        if (rows[^1] < all - 1)
        {
            sentences.Add($"It ends {market.Locate(rows[^1])}.");
        }

        var gaps = rows.Zip(rows.Skip(1), (before, after) => after - before - 1).Where(gap => gap > 0).ToList();
        if (periods.SpanRows && gaps.Count > 0)
        {
            var longest = Wording.Count(gaps.Max(), "row");
            sentences.Add($"Returns run across {Wording.Count(gaps.Count, "gap")}, the longest of {longest}.");
        }

        var isLarge = all - rows.Length > LargeShare * all;
        if (isLarge && options.Gaps == GapRule.Drop)
        {
            sentences.Add("So many can distort the figures: `gaps=carry` fills short gaps instead.");
        }

        if (isLarge && anAssetStartsLate)
        {
            sentences.Add("A proxy in the positions stands in before an asset starts.");
        }

        return new Warning("missing-values", string.Join(' ', sentences));
    }

    private Warning? LongMoves()
    {
        if (periods.TooLong > 0)
        {
            var moves = Wording.Count(periods.TooLong, "move");
            return new Warning("long-moves", $"Left out {moves} across more than {options.LongestGap} days.");
        }

        return periods.SpanRows && options.LongestGap is null && market.Dates is { } dates
            ? DateGaps.Find(Array.ConvertAll(periods.All, period => (dates[period.From], dates[period.To])))
            : null;
    }

    private Warning? Stale(ForeignCurrency rate) => double.IsFinite(rate.OnRows[^1]) ? null : new Warning(
        "stale-rate",
        $"The rate {rate.Pair} ends before the data does, so the book is valued {market.Locate(periods.Rows[^1])}, "
        + "and the later rows are left out. Add the later rates.");

    // An exposure is today's whatever the age of its history, but a quantity takes its value from the last price.
    private Warning? Stale(IReadOnlyList<(PositionLine Line, AssetHistory History)> held)
    {
        var end = market.RowCount - 1;
        var stale = held.Where(pair => pair.History is { IsBalance: false, Series.Kind: ValueKind.Prices })
            .Where(pair => end - pair.History.LastRow > AssetHistory.RowsCarried
                && !(market.Dates?[pair.History.LastRow].AddDays(ExchangeRates.DaysCarried) >= market.Dates?[end]))
            .OrderBy(pair => pair.Line.Quantity is null).ThenBy(pair => pair.History.LastRow).ToList();
        if (stale.Count == 0)
        {
            return null;
        }

        var (line, history) = stale[0];
        var others = stale.Count > 1 ? $" So are {Wording.Names(stale.Skip(1).Select(pair => pair.Line.Name))}." : "";
        var backdate = market.Dates is { } dates ? Wording.Of($", or give `as-of={dates[history.LastRow]:O}`") : "";
        var problem = $"has its last price {market.Locate(history.LastRow)}, and the data ends {market.Locate(end)}, "
            + $"so it is stale.{others} Add the later prices or remove the line{backdate}.";
        return line.Quantity is null
            ? new Warning("stale-price", $"{line.Place} {problem}")
            : throw line.Refusal(problem);
    }
}
