using GraphEndpoint.Languages.Sql.Catalog;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>The classes of equal attributes among some tables. Each class becomes one variable, or a constant.</summary>
internal sealed class Unifier
{
    private readonly Table[] tables;
    private readonly HashSet<Variable> own;
    private readonly HashSet<Atom> predicates = [];
    private readonly Dictionary<Atom, Atom> replacements = [];

    public Unifier(Table[] tables)
    {
        this.tables = tables;
        own = [.. tables.SelectMany(table => table.Variables)];
        foreach (var table in tables)
        {
            predicates.UnionWith(table.Variables.Where((_, index) => table.Relation.Attributes[index].Kind == AttributeKind.Predicate));
        }
    }

    /// <summary>Whether an expression is a variable that only these tables bind.</summary>
    public bool IsFree(Expression expression) => expression is Atom atom && Find(atom) is Variable variable && own.Contains(variable);

    public Atom Find(Atom atom)
    {
        while (replacements.TryGetValue(atom, out var next))
        {
            atom = next;
        }

        return atom;
    }

    /// <summary>Whether the patterns now make sure that two atoms, which are never unbound, are the same term.</summary>
    public bool Unify(Atom left, Atom right)
    {
        var (kept, dropped) = (Find(left), Find(right));
        if (kept == dropped)
        {
            return true;
        }

        if (!IsFree(dropped) || (IsFree(kept) && ((Variable)kept).Index > ((Variable)dropped).Index))
        {
            (kept, dropped) = (dropped, kept);
        }

        if (!IsFree(dropped) || (predicates.Contains(dropped) && kept is Constant { Term: not Iri }))
        {
            return false;
        }

        if (predicates.Contains(dropped))
        {
            predicates.Add(kept);
        }

        replacements[dropped] = kept;
        return true;
    }

    /// <summary>Gives each attribute its class's atom, and matches the tables with those.</summary>
    public List<TableMatch> MatchAll(SqlContext context) =>
        [.. tables.Select(table => new TableMatch(table.Graph.Name, Match(table, context)))];

    private Seq<Operator> Match(Table table, SqlContext context)
    {
        var atoms = Array.ConvertAll(table.Variables, Find);
        for (var index = 0; index < atoms.Length; index++)
        {
            table.Values[index] = table.Values[index] with { Expression = atoms[index] };
        }

        return table.Relation.Match(atoms, () => context.CreateVariable($"_{table.Alias.Text}"));
    }
}
