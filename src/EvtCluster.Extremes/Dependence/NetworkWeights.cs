namespace EvtCluster.Extremes.Dependence;

/// <summary>A trained network as plain numbers, so that loading one runs no code.</summary>
/// <param name="Kind">The architecture that reads the tensors, such as <c>generator</c>.</param>
/// <param name="Tensors">Its parameters.</param>
public sealed record NetworkWeights(string Kind, IReadOnlyList<NetworkTensor> Tensors);

/// <summary>One parameter of a network, with its values in row-major order.</summary>
public sealed record NetworkTensor(string Name, IReadOnlyList<int> Shape, IReadOnlyList<float> Values);
