namespace EvtCluster.Extremes.Dependence;

/// <summary>Trains the estimators that need automatic differentiation: the generator and the deep dMNN.</summary>
public interface INetworkEstimator
{
    /// <summary>
    /// Trains a generator where <see cref="JointFitOptions.Estimator"/> asks for one, else a dMNN of
    /// <see cref="JointFitOptions.Layers"/>
    /// layers, so that its Pickands function A matches the targets T. Hasan's eq. 8 is then the mean of A/T - ln A.
    /// </summary>
    /// <param name="options">
    /// Where <see cref="JointFitOptions.Width"/> or <see cref="JointFitOptions.Steps"/> is null, the estimator chooses.
    /// </param>
    NetworkFit Fit(IPickandsTargets targets, JointFitOptions options, CancellationToken cancellation);
}

/// <summary>
/// An endless seeded stream of directions, with the value that a Pickands function should take at each.
/// </summary>
public interface IPickandsTargets
{
    /// <summary>The number of assets.</summary>
    int Dimension { get; }

    /// <summary>Draws fresh directions, inside the simplex and on its faces.</summary>
    /// <param name="directions">
    /// Receives one row of <see cref="Dimension"/> weights, summing to 1, for each value.
    /// </param>
    /// <param name="values">
    /// Receives the targets: estimates from data, or the values of a model that is being distilled.
    /// </param>
    void Draw(Span<float> directions, Span<float> values);
}

/// <summary>A trained network.</summary>
/// <param name="Atoms">
/// Non-negative rows: the collapsed layers, or draws from the generator. The caller normalises the columns.
/// </param>
/// <param name="Weights">What the model should keep beside the atoms, if anything.</param>
public sealed record NetworkFit(IReadOnlyList<IReadOnlyList<double>> Atoms, NetworkWeights? Weights);
