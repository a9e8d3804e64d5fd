using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Fitting;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class FitReliability : IExperiment
{
    private enum Outcome
    {
        Sound,
        Warned,
        FellBack,
        Refused,
        SilentlyWorse,
    }

    public string Name => "fit-reliability";

    public string Title => "Whether maximum likelihood ever goes wrong without saying so";

    public int? Repetitions => 10_000;

    public Findings Run(ExperimentSetting setting) => new(
        "Samples of 20 to 5,000 values with shapes from -0.8 to 1.5 (positive is a heavy tail), in units from "
        + "1e-6 to 1e9. One in four is "
        + "rounded to between a twentieth and a half of the scale. "
        + "A fit is sound if its likelihood is at least the true parameters'.",
        [new FindingsTable(
            "Fits",
            [
                "Law",
                "Sound",
                "Less likely, with a warning",
                "Fell back to L-moments",
                "Refused",
                "Less likely, without a warning",
            ],
            [Study("GEV", isGev: true, setting), Study("GPD", isGev: false, setting)])],
        []);

    private static object?[] Study(string name, bool isGev, ExperimentSetting setting)
    {
        var counts = new int[Enum.GetValues<Outcome>().Length];
        for (var run = 0; run < setting.Repetitions; run++)
        {
            setting.Cancellation.ThrowIfCancellationRequested();
            var random = new SeededRandom(setting.Seed, run);
            var (size, shape) =
                ((int)Math.Round(20 * Math.Pow(250, random.NextUniform())), -0.8 + (2.3 * random.NextUniform()));
            var scale = Math.Pow(10, -6 + (15 * random.NextUniform()));
            var (location, step) = (scale * random.NextIndex(100), scale * (0.05 + (0.45 * random.NextUniform())));
            ITailDistribution law = isGev ? new Gev(location, scale, shape) : new Gpd(location, scale, shape);
            var values = Enumerable.Range(0, size).Select(_ => law.Sample(random));
            values = run % 4 == 0
                ? values.Select(value => location + (step * Math.Ceiling((value - location) / step)))
                : values;
            counts[(int)Judge(law, [.. values])]++;
        }

        return [name, .. counts];
    }

    private static Outcome Judge(ITailDistribution truth, double[] values)
    {
        try
        {
            var (law, method, warnings) = Fit(truth, values);
            var likelihood = FitWarnings.LogLikelihood(law, values) ?? double.NegativeInfinity;
            var isAsLikely = likelihood >= (FitWarnings.LogLikelihood(truth, values) ?? double.MinValue);
            return (Warned: warnings.Count > 0, isAsLikely) switch
            {
                (true, _) when method != FitMethod.Mle => Outcome.FellBack,
                (_, true) => Outcome.Sound,
                (true, false) => Outcome.Warned,
                (false, false) => Outcome.SilentlyWorse,
            };
        }
        catch (InputException)
        {
            return Outcome.Refused;
        }
    }

    private static (ITailDistribution Law, FitMethod Method, IReadOnlyList<Warning> Warnings) Fit(
        ITailDistribution truth, double[] values)
    {
        if (truth is Gev)
        {
            var ofMaxima = GevFitter.Fit(values);
            return (ofMaxima.Distribution, ofMaxima.Method, ofMaxima.Warnings);
        }

        var ofPeaks = GpdFitter.Fit(values, truth.Location);
        return (ofPeaks.Distribution, ofPeaks.Method, ofPeaks.Warnings);
    }
}
