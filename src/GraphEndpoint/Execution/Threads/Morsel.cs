using System.Runtime.ExceptionServices;
using GraphEndpoint.Execution.Stages;

namespace GraphEndpoint.Execution.Threads;

/// <summary>Some consecutive rows on their way through a parallel pipeline. Any thread may take it up where another left it.</summary>
internal sealed class Morsel(List<Batch> input)
{
    public List<Batch> Input { get; } = input;

    /// <summary>Copies of output that the consumer has yet to take.</summary>
    public Queue<Batch> Ready { get; } = [];

    /// <summary>The stages that it has to itself, from its first batch to its last.</summary>
    public Stage? Pipeline { get; set; }

    public IEnumerator<Batch>? Output { get; set; }

    public bool IsClaimed { get; set; }

    public bool IsDone { get; set; }

    /// <summary>Thrown only when the consumer comes to it, which under a LIMIT it may never do.</summary>
    public ExceptionDispatchInfo? Failure { get; set; }
}
