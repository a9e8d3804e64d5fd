namespace EvtCluster.Extremes.Positions;

/// <summary>
/// The lines in force on a day: checked, signed, summed where nothing tells them apart, and not zero.
/// </summary>
/// <param name="Date">The date of their snapshot, if they have one.</param>
internal sealed record Holdings(IReadOnlyList<PositionLine> Lines, DateOnly? Date, IReadOnlyList<Warning> Warnings)
{
    /// <exception cref="InputException">A line is malformed, or nothing is held on that day.</exception>
    public static Holdings Of(IEnumerable<PositionLine> lines, DateOnly? asOf)
    {
        var warnings = new List<Warning>();
        var inForce = InForce([.. lines.Select(Checked)], asOf, warnings);
        RefuseRepeatedIds(inForce);
        var summed = Summed(inForce, warnings);
        var flat = summed.FindAll(IsFlat);
        if (flat.Count == summed.Count)
        {
            throw new InputException("No position has an exposure other than 0. Give at least one.");
        }

        if (flat.Count > 0)
        {
            var names = Wording.Names(flat.Select(line => line.Name));
            warnings.Add(new Warning("zero-exposure", $"Left out {names}, with an exposure of 0."));
        }

        return new Holdings(summed.FindAll(line => !IsFlat(line)), inForce[0].Date, warnings);
    }

    /// <summary>The line with its side in its sign, and its currency's code in capitals.</summary>
    public static PositionLine Checked(PositionLine line)
    {
        if (string.IsNullOrWhiteSpace(line?.Asset))
        {
            throw new InputException("A position names no asset. Fill the name in, or remove the line.");
        }

        if (ProblemOf(line) is { } problem)
        {
            throw line.Refusal(problem);
        }

        var sign = line is { Side: Side.Short, Size: > 0 } ? -1 : 1;
        return line with
        {
            Side = null,
            Exposure = sign * line.Exposure,
            Quantity = sign * line.Quantity,
            Gamma = sign * line.Gamma,
            Currency = line.Currency is null ? null : Currency.CodeOf(line.Currency),
        };
    }

    private static string? ProblemOf(PositionLine line) => line switch
    {
        { Exposure: null, Quantity: null } => "has no exposure and no quantity. Give one of them.",
        { Exposure: not null, Quantity: not null } => "has both an exposure and a quantity. Give one of them.",
        { Exposure: not null, Multiplier: not (null or 1) } =>
            "has a multiplier, which goes with a quantity. Give the quantity, or the whole exposure alone.",
        { Multiplier: <= 0 } => "has a multiplier that is not positive. Put the sign in the quantity.",
        { Side: Side.Long, Size: < 0 } => "has the side long and a minus sign. Correct the side or the sign.",
        { Currency: { } text } when Currency.CodeOf(text) is null =>
            $"has the currency {Wording.Quote(text)}, which is no code. Give one such as USD.",
        { Tags: { } tags } when tags.Values.Contains(null) => "has a tag without a value. Give one, or remove the tag.",
        _ when !double.IsFinite(line.Size + line.Gamma.GetValueOrDefault()) =>
            "has an amount that is not a finite number. Correct it.",
        _ => null,
    };

    private static bool IsFlat(PositionLine line) => line is { Size: 0, Gamma: null or 0 };

    private static List<PositionLine> InForce(List<PositionLine> lines, DateOnly? asOf, List<Warning> warnings)
    {
        var dates = lines.Select(line => line.Date).OfType<DateOnly>().Distinct().Order().ToList();
        if (dates.Count == 0)
        {
            return lines;
        }

        if (lines.Find(line => line.Date is null) is { } undated)
        {
            throw undated.Refusal("has no date, unlike the others. Give the date of its snapshot.");
        }

        if (dates[0] > asOf)
        {
            throw new InputException(
                Wording.Of($"The first positions are of {dates[0]:O}, which is after `as-of={asOf:O}`. ")
                + "Give a later day, or remove the positions' dates to hold them on any day.");
        }

        var date = dates.FindLast(date => !(date > asOf));
        if (dates.Count > 1)
        {
            warnings.Add(new Warning(
                "snapshot-used",
                Wording.Of($"The positions hold {dates.Count:N0} dated snapshots, and that of {date:O} is in force. ")
                + "If those are the dates of trades, leave them out to hold every line."));
        }

        return lines.FindAll(line => line.Date == date);
    }

    private static void RefuseRepeatedIds(List<PositionLine> lines)
    {
        var ids = new HashSet<string>();
        if (lines.Find(line => line.Id is not null && !ids.Add(line.Id)) is { } repeat)
        {
            throw repeat.Refusal("has the id of an earlier line. Give each line its own.");
        }
    }

    private static List<PositionLine> Summed(List<PositionLine> lines, List<Warning> warnings)
    {
        var (summed, notes) = (new List<PositionLine>(), new List<string>());
        foreach (var alike in lines.GroupBy(line =>
            line with { Exposure = 0 * line.Exposure, Quantity = 0 * line.Quantity }))
        {
            var first = alike.First();
            var sum = first with
            {
                Exposure = first.Exposure is null ? null : alike.Sum(line => line.Exposure),
                Quantity = first.Quantity is null ? null : alike.Sum(line => line.Quantity),
                Gamma = first.Gamma * alike.Count(),
            };
            summed.Add(Checked(sum));
            if (alike.Count() > 1)
            {
                var all = sum.Exposure ?? sum.Quantity;
                notes.Add(Wording.Of($"{Wording.Quote(first.Asset)} ({alike.Count()} lines, {all} in all)"));
            }
        }

        if (notes.Count > 0)
        {
            warnings.Add(new Warning("positions-summed", $"Summed the positions in {Wording.List(notes)}."));
        }

        return summed;
    }
}
