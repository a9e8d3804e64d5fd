using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Torch.Adversaries;

namespace EvtCluster.Torch;

/// <summary>
/// Trains adversaries by automatic differentiation, on atoms or on a generator. Nothing is loaded until one is trained.
/// </summary>
/// <param name="device"><c>cpu</c>, or a GPU such as <c>cuda:0</c>.</param>
public sealed class TorchEngine(string device = "cpu") : IAdversaryEngine
{
    /// <summary>The stress loss: the sum of the positions' block maxima.</summary>
    public static DifferentiableLoss StressLoss { get; } = blockMaxima => blockMaxima.sum(1);

    /// <summary>The number of training steps, of 2,048 draws each.</summary>
    public int Steps { get; init; } = 300;

    /// <inheritdoc/>
    public TrainedAdversary Train(
        JointModel model, StressRequest request, IProgress<double>? progress, CancellationToken cancellation)
    {
        using var job = TorchJob.Start(device);
        return TrainAtoms(new TensorModel(job, model), new LossProblem(StressLoss, request), progress, cancellation);
    }

    /// <summary>
    /// Trains any of the three adversaries against any differentiable loss, and measures the result on fresh draws.
    /// </summary>
    /// <exception cref="InputException">
    /// The request is out of range or has no budget, or the model or loss is unfit.
    /// </exception>
    public LossOutcome Maximise(
        JointModel model,
        LossProblem problem,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        Check(model, problem);
        using var job = TorchJob.Start(device);
        var tensors = new TensorModel(job, model);
        var evaluation = new LossEvaluation(tensors, problem, cancellation);
        var nominal = evaluation.Risk(batch => tensors.BlockMaxima(tensors.Atoms, batch.Shocks)).Value;
        if (problem.Request.Adversary == Adversary.Unconstrained)
        {
            var perturbation = new FreePerturbation(tensors, new RiskMeasure(problem), problem.Request);
            var diagnostics = new AdversaryTrainer(tensors, problem, perturbation).Train(Steps, progress, cancellation);
            var cost = Math.Min(perturbation.Size.ToDouble(), problem.Request.Delta);
            var multiple = cost / evaluation.MeanDistance(perturbation);
            var (moved, movedError) = evaluation.Risk(batch => perturbation.Shifted(batch, multiple));
            return new LossOutcome(nominal, moved, movedError, cost, WorstModel: null, diagnostics);
        }

        var trained = TrainAtoms(tensors, problem, progress, cancellation);
        var worst = WorstAtoms.Of(model, problem.Request, tensors.Table, trained.Atoms);
        var atoms = job.Doubles(worst.Atoms.ToRows(), model.AtomCount, model.Dimension);
        var (value, error) = evaluation.Risk(batch => tensors.BlockMaxima(atoms, batch.Shocks));
        return new LossOutcome(nominal, value, error, worst.Cost, worst.ToModel(), trained.Diagnostics);
    }

    private TrainedAdversary TrainAtoms(
        TensorModel model, LossProblem problem, IProgress<double>? progress, CancellationToken cancellation)
    {
        var request = problem.Request;
        SpectralPerturbation perturbation =
            request.OnGenerator ? new GeneratorPerturbation(model, request) : new AtomPerturbation(model, request);
        var diagnostics = new AdversaryTrainer(model, problem, perturbation).Train(Steps, progress, cancellation);
        return new TrainedAdversary(TorchJob.Values(perturbation.Atoms()), diagnostics);
    }

    private static void Check(JointModel model, LossProblem problem)
    {
        problem.Request.Check();
        if (problem.Request.Delta == 0)
        {
            throw new InputException("There is nothing to train without a budget. Give a positive Delta.");
        }

        if (problem.Request.Adversary != Adversary.Unconstrained && model.Margins.Any(margin => margin.Shape >= 1))
        {
            throw new InputException(
                "With a shape of 1 or more, any change of the atoms costs infinitely much. "
                + "Use the unconstrained adversary.");
        }
    }
}
