using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;

namespace GraphEndpoint.Planning;

/// <summary>Where the rows at the end of a pipeline come from.</summary>
internal enum RowOrigin
{
    /// <summary>The one row that a pipeline of its own starts from. Only here can a step take in all rows at once.</summary>
    Start,

    /// <summary>The rows that EXISTS tests, each of which stands for an evaluation of its own.</summary>
    Substitution,

    Steps,
}

/// <summary>A pipeline under construction, and what is known of the rows at its end.</summary>
internal sealed class Pipeline
{
    private List<Step> steps = [];

    public RowOrigin Origin { get; private set; }

    public ActiveGraph Graph { get; set; }

    /// <summary>The variables that the innermost EXISTS substituted.</summary>
    public Seq<Parameter> Parameters { get; private set; }

    public VariableSet Certain { get; private set; }

    public VariableSet Possible { get; private set; }

    /// <summary>
    /// The variables that earlier operands may have bound. An operator evaluated on its own would not see these,
    /// whereas it would see the parameters.
    /// </summary>
    public VariableSet Joined { get; private set; }

    public Cardinality Estimate { get; set; } = Cardinality.One;

    /// <summary>The variable on which the rows ascend, at least within each batch.</summary>
    public Variable? Order { get; private set; }

    public Outlook Outlook { get; set; } = Outlook.All;

    /// <summary>The parameters that always have a value.</summary>
    public VariableSet Fixed => VariableSet.Of(Parameters.Where(each => each.Variable == each.Source).Select(each => each.Variable));

    public Seq<Step> Steps => steps.ToSeq();

    /// <summary>A pipeline that starts from one row, which holds the parameters and the active graph's column.</summary>
    public static Pipeline Start(Seq<Parameter> parameters, ActiveGraph graph)
    {
        var pipeline = new Pipeline { Parameters = parameters, Graph = graph };
        if (!parameters.IsEmpty)
        {
            pipeline.Certain = pipeline.Fixed;
            pipeline.Possible = VariableSet.Of(parameters.Select(each => each.Variable));
        }

        return pipeline;
    }

    /// <summary>A pipeline that goes on from this one's rows, with its own list of steps.</summary>
    public Pipeline Branch()
    {
        var branch = (Pipeline)MemberwiseClone();
        branch.steps = [];
        return branch;
    }

    /// <summary>A branch that runs once for each batch of rows, and so can never take in all rows at once.</summary>
    public Pipeline BranchPerBatch()
    {
        var branch = Branch();
        branch.Origin = RowOrigin.Steps;
        branch.Outlook = Outlook.Within(Estimate.Rows);
        return branch;
    }

    /// <summary>A branch in which the variables bound so far are parameters.</summary>
    public Pipeline Substitute(Seq<Parameter> parameters)
    {
        var branch = Branch();
        branch.Origin = RowOrigin.Substitution;
        branch.Parameters = parameters;
        branch.Joined = [];
        branch.Outlook = Outlook.Within(Estimate.Rows);
        return branch;
    }

    public bool HasParameterIn(VariableSet variables) => !Parameters.IsEmpty && Parameters.Any(each => variables.Contains(each.Variable));

    public BuildSide AsBuildSide(Operator node, Pipeline probe) =>
        new(Steps, Parameters, node.Possible, node.Possible & probe.Possible, node.Possible & probe.Certain, node.Facts.IsStable);

    /// <param name="step">What comes next.</param>
    /// <param name="estimate">The rows after it, if they differ.</param>
    /// <param name="shareGiven">How many of those it gives, if it leaves out rows that a later filter would drop.</param>
    public void Add(Step step, Cardinality? estimate = null, double shareGiven = 1)
    {
        Estimate = estimate ?? Estimate;
        steps.Add(step with { EstimatedRows = Estimate.Rows * shareGiven });
        Order = step switch
        {
            MatchStep match when Origin == RowOrigin.Start => OrderOf(match),
            GroupStep or SortStep or ServiceStep => null,
            _ => Order,
        };
        Origin = RowOrigin.Steps;
    }

    public void Bind(VariableSet certain, VariableSet possible)
    {
        Certain |= certain;
        Possible |= possible;
        Joined |= Parameters.IsEmpty ? possible : possible - Fixed;
    }

    public void Unbind(VariableSet variables)
    {
        Certain -= variables;
        Possible -= variables;
        Joined -= variables;
        Estimate = Estimate.Keep(Possible);
    }

    /// <summary>Gives a parameter back the value that was substituted, which is not the same as joining it.</summary>
    public void Restore(Parameter parameter)
    {
        Add(new BindStep(parameter.Variable, parameter.Source));
        Possible = Possible.With(parameter.Variable);
    }

    /// <summary>Makes sure that every row names the active graph, before a step that cannot bind it on the way.</summary>
    public void BindGraph(int graphCount)
    {
        if (Graph.Column is { } column && !Certain.Contains(column))
        {
            Add(new GraphNamesStep(column), Possible.Contains(column) ? Estimate : Estimate.Times(graphCount));
            Bind([column], [column]);
        }
    }

    /// <summary>For one incoming row, a scan ascends on its key and a cut on its value.</summary>
    private static Variable? OrderOf(MatchStep match)
    {
        var (subject, predicate, @object) = match.Triple;
        var (key, value) = match.Direction == Direction.Forward ? (subject, @object) : (@object, subject);
        return predicate is Constant ? IfFresh(key) ?? IfFresh(value) : null;

        Variable? IfFresh(Atom atom) => atom is Variable variable && match.Fresh.Contains(variable) ? variable : null;
    }
}
