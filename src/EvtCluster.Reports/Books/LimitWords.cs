using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Reports.Books;

/// <summary>Limited figures, their horizons and their states, as people read them.</summary>
public static class LimitWords
{
    public static string NameOf(LimitedFigure figure) => figure switch
    {
        LimitedFigure.ValueAtRisk => "VaR",
        LimitedFigure.ExpectedShortfall => "ES",
        LimitedFigure.RobustValueAtRisk => "worst-case VaR",
        LimitedFigure.RobustExpectedShortfall => "worst-case ES",
        LimitedFigure.StressExpectedShortfall => "stress ES",
        LimitedFigure.ForecastValueAtRisk => "forecast VaR",
        LimitedFigure.ForecastExpectedShortfall => "forecast ES",
        _ => throw new UnreachableException(),
    };

    /// <summary>Such as "99% forecast ES".</summary>
    public static string NameOf(LimitUse use) => $"{Figures.Percent(use.Level)} {NameOf(use.Figure)}";

    /// <summary>What a limit that is not computed is waiting for.</summary>
    public static string WhyNotComputed(LimitedFigure figure) => figure switch
    {
        LimitedFigure.StressExpectedShortfall => "No scheduled run has swept the present book at this level.",
        LimitedFigure.RobustValueAtRisk or LimitedFigure.RobustExpectedShortfall =>
            "The portfolio's model has no ball, and so no worst case.",
        _ => "The book has no such figure. Its warnings say why.",
    };

    /// <summary>Such as "breach" or "not computed".</summary>
    public static string Words(this LimitState state) =>
        state == LimitState.Breached ? "breach" : OptionText.Name(state).Replace('-', ' ');

    /// <summary>Such as "the next day" or "the worst day of a week".</summary>
    public static string Words(this Horizon horizon) => horizon.Kind switch
    {
        HorizonKind.AnyPeriod => $"one {horizon.Period.Noun()}, long-run",
        HorizonKind.NextPeriod => $"the next {horizon.Period.Noun()}",
        HorizonKind.WorstOfBlock when horizon.IsNextBlock =>
            $"the worst {horizon.Period.Noun()} of the next {BlockWords.Noun(horizon.Block)}",
        HorizonKind.WorstOfBlock => $"the worst {horizon.Period.Noun()} of a {BlockWords.Noun(horizon.Block)}",
        _ => throw new UnreachableException(),
    };
}
