using GraphEndpoint.Execution.Stages;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution;

/// <summary>What the rest of the plan needs from a stage, so that it can leave out everything else.</summary>
/// <param name="Variables">The columns that are still read.</param>
/// <param name="CountsDuplicates">False if it only matters whether a row occurs, as below DISTINCT or EXISTS.</param>
/// <param name="Settled">Inside EXISTS: the outer rows that have their answer, on which no more work is needed.</param>
internal readonly record struct Demand(VariableSet Variables, bool CountsDuplicates = true, RowMarks? Settled = null)
{
    /// <summary>The columns that go straight to the result's writer, batch by batch, and that nothing else reads.</summary>
    public VariableSet OnlyWritten { get; init; }

    public Demand Reading(VariableSet variables) => this with { Variables = Variables | variables, OnlyWritten = OnlyWritten - variables };

    public Demand Without(VariableSet variables) => this with { Variables = Variables - variables };

    public Demand Evaluating(Expression expression) =>
        expression.Facts.IsStable ? Reading(expression.Variables) : new(Variables | expression.Variables);

    /// <summary>Whether one match for a row is as good as all, since nobody looks at what the matches bind.</summary>
    public bool IsMetByOneMatch(VariableSet bound) => !CountsDuplicates && !Variables.Overlaps(bound);
}
