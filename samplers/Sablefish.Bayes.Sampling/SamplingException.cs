namespace Sablefish.Bayes.Sampling;

/// <summary>A density that cannot be sampled. The message says why, and what to do.</summary>
public sealed class SamplingException : Exception
{
    internal SamplingException(string message)
        : base(message) { }
}
