using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Positions;
using static System.FormattableString;

namespace EvtCluster.Grains.Portfolios;

internal sealed record ScenarioLosses(DateOnly? AsOf, string? Unit, ScenarioLoss[] Scenarios, Warning[] Warnings);

/// <summary>What a book would lose in a named scenario.</summary>
/// <param name="Loss">Negative for a gain; null, with a warning, where the scenario cannot be applied.</param>
/// <param name="Positions">Each position's loss, the largest first. They sum to the book's.</param>
internal sealed record ScenarioLoss(
    string Name, NamedScenario Scenario, double? Loss, PositionLoss[] Positions, Warning[] Warnings)
{
    /// <summary>One scenario that does not fit the book leaves the others their answers.</summary>
    public static ScenarioLoss Of(string name, NamedScenario scenario, PortfolioBook book)
    {
        try
        {
            var (losses, warning) = scenario.Shocks is { } shocks
                ? Shocked(book, shocks)
                : Replayed(book, scenario.From!.Value, scenario.To!.Value);
            var total = losses.Sum(position => position.Loss);
            Warning[] warnings = warning is null ? [] : [warning];
            return double.IsFinite(total)
                ? new(name, scenario, total, [.. losses.OrderByDescending(one => one.Loss)], warnings)
                : throw new InputException("The shocks give no finite loss. Make them smaller.");
        }
        catch (InputException refusal)
        {
            return new ScenarioLoss(name, scenario, null, [], [new Warning("no-scenario", refusal.Message)]);
        }
    }

    private static (IReadOnlyList<PositionLoss>, Warning?) Replayed(PortfolioBook book, DateOnly from, DateOnly to)
    {
        var past = PastScenario.Of(book.Losses, from, to);
        var dates = book.Losses.Total.Dates!;
        var partial = new Warning(
            "partial-scenario",
            $"The book's history covers only {past.From:O} to {past.To:O} of the scenario's dates.");
        return (past.Positions, from < dates[0] || to > dates[^1] ? partial : null);
    }

    private static (IReadOnlyList<PositionLoss>, Warning?) Shocked(
        PortfolioBook book, Dictionary<string, double> shocks)
    {
        var applied = new HashSet<string>();
        List<PositionLoss> losses = [];
        foreach (var (portfolio, valued) in book.Parts)
        {
            var owner = portfolio is null ? "" : $"{portfolio}/";
            var each = valued.LossesUnder(position => MoveOf(position, valued.Unit));
            losses.AddRange(valued.Positions.Zip(each, (held, loss) => new PositionLoss(owner + held.Name, loss)));
        }

        var idle = shocks.Keys.Except(applied).ToList();
        return (losses, idle.Count == 0 ? null : new Warning(
            "shock-not-held", $"The book holds nothing that moves with {Wording.Names(idle)}. Check the spelling."));

        MarketMove MoveOf(ValuedPosition position, string? unit)
        {
            var currency = position.Line.Currency is { } code ? Currency.MajorOf(code).Code : null;
            var isForeign = currency is not null && unit is not null && currency != Currency.MajorOf(unit).Code;
            return new MarketMove(
                position.IsBalance ? 0 : ShockOf(position.Line.Asset, position.Shift),
                isForeign ? ShockOf(currency!, Shift.Relative) : 0);
        }

        double ShockOf(string name, Shift shift)
        {
            var key = shocks.ContainsKey(name)
                ? name
                : shocks.Keys.FirstOrDefault(given => given.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (key is null)
            {
                return 0;
            }

            applied.Add(key);
            return shift == Shift.Absolute || shocks[key] >= -1 ? shocks[key] : throw new InputException(Invariant(
                $"'{key}' has the shock {shocks[key]}, a fall of over 100%. Give a fraction, such as -0.2 for 20%."));
        }
    }
}
