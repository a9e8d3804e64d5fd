using System.Diagnostics.CodeAnalysis;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Torch.Networks;
using TorchSharp.Modules;

namespace EvtCluster.Torch.Adversaries;

/// <summary>
/// The unconstrained adversary: a network moves each draw wherever it likes. It sees the draw and its nominal loss, and
/// gives a direction and a gate; the gate lets it leave most draws alone at no cost.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The job's scope frees its tensors.")]
internal sealed class FreePerturbation : Perturbation
{
    private const int HiddenWidth = 32, PilotDraws = 4096;
    private const long WeightStream = 7102;

    // The size must answer λ faster than the network learns, or the two swing about each other.
    private const double SizeSpeed = 8;

    private readonly TensorModel model;
    private readonly RiskMeasure risk;
    private readonly Perceptron network;
    private readonly Parameter logSize;
    private readonly double centre, spread;

    public FreePerturbation(TensorModel model, RiskMeasure risk, StressRequest request)
    {
        (this.model, this.risk) = (model, risk);
        var dimension = model.Nominal.Dimension;
        network = Perceptron.Random(
            model.Job, new SeededRandom(request.Seed, WeightStream), dimension + 1, HiddenWidth, dimension + 1);
        logSize = new Parameter(model.Job.Doubles([Math.Log(request.Delta) / SizeSpeed]));

        var pilot = model.Next(model.Draws(request, DrawStream.Pilot), PilotDraws);
        var losses = risk.Losses(model.BlockMaxima(model.Atoms, pilot.Shocks));
        centre = risk.ValueAtRisk(losses, pilot.Weights);
        spread = Math.Max((losses - centre).abs().median().ToDouble(), 1e-100);
    }

    public override string Name => "transport network";

    public override IReadOnlyList<Parameter> Parameters => [.. network.Parameters, logSize];

    public override double LearningRate => 0.02;

    /// <summary>
    /// The mean distance moved, which is trained apart from where it is spent so that the gate cannot close everywhere.
    /// </summary>
    public Tensor Size => (SizeSpeed * logSize).exp();

    public override (Tensor BlockMaxima, Tensor Cost) Apply(Batch batch)
    {
        var (nominal, shift) = Move(batch);
        return (nominal + (shift * (Size / (batch.Weights * shift.abs().sum(1)).mean())), Size);
    }

    /// <summary>The block maxima after a multiple of the unscaled move.</summary>
    public Tensor Shifted(Batch batch, double multiple)
    {
        var (nominal, shift) = Move(batch);
        return nominal + (multiple * shift);
    }

    /// <summary>A batch's nominal block maxima and their unscaled move.</summary>
    public (Tensor Nominal, Tensor Shift) Move(Batch batch)
    {
        var logMaxima = TensorModel.LogMaxima(model.Atoms, batch.Shocks);
        var nominal = model.BlockMaxima(logMaxima);
        var severity = ((risk.Losses(nominal) - centre) / spread).asinh().unsqueeze(1);
        var output = network.Apply(cat([4 * severity, logMaxima.asinh() / Math.Sqrt(model.Nominal.Dimension)], 1));
        return (nominal, output.narrow(1, 0, 1).sigmoid() * output.narrow(1, 1, model.Nominal.Dimension));
    }
}
