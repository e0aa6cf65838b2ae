using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.History;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Services;

/// <summary>Answers a history pattern: one solution for each longest run of versions that have a matching statement.</summary>
internal sealed class HistoryService(VersionHistory history, HistoryPattern pattern, CancellationToken cancellation)
{
    /// <summary>The solutions that agree with some bindings, and include them.</summary>
    public IEnumerable<Dictionary<Variable, Term>> Extend(Dictionary<Variable, Term> bindings)
    {
        var (subject, predicate, @object) = pattern.Triple;
        var graph = pattern.Properties.Where(each => each.Property == LifeProperty.Graph).Select(each => each.Value).OfType<Constant>();
        var wanted = new StatementPattern(Known(subject), Known(predicate), Known(@object), graph.FirstOrDefault()?.Term);
        foreach (var life in history.LivesOf(wanted, cancellation))
        {
            var solution = new Dictionary<Variable, Term>(bindings);
            if (Bind(solution, subject, life.Statement.Subject)
                && Bind(solution, predicate, life.Statement.Predicate)
                && Bind(solution, @object, life.Statement.Object)
                && pattern.Properties.All(each => Bind(solution, each.Value, ValueOf(each.Property, life))))
            {
                yield return solution;
            }
        }

        Term? Known(Atom atom) => atom is Variable variable ? bindings.GetValueOrDefault(variable) : ((Constant)atom).Term;
    }

    /// <summary>A missing value leaves a variable as it is, and matches no constant.</summary>
    private static bool Bind(Dictionary<Variable, Term> solution, Atom atom, Term? value) => atom is Variable variable
        ? value is null || solution.TryAdd(variable, value) || solution[variable] == value
        : ((Constant)atom).Term == value;

    private static Term? ValueOf(LifeProperty property, StatementLife life) => (property, life.Went) switch
    {
        (LifeProperty.Graph, _) => life.Statement.Graph,
        (LifeProperty.Added, _) => Literal.Of(life.Came.Number),
        (LifeProperty.AddedAt, _) => new Literal(life.Came.TimeText, Xsd.DateTime),
        (LifeProperty.Removed, { } went) => Literal.Of(went.Number),
        (LifeProperty.RemovedAt, { } went) => new Literal(went.TimeText, Xsd.DateTime),
        _ => null,
    };
}
