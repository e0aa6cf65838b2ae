using System.Reflection;
using System.Text.Json;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting;

/// <summary>A named condition without which a rule could change an answer.</summary>
/// <remarks>A rule declares each in a static field, which is how tests find it and check that some case depends on it.</remarks>
internal sealed class Guard(string name)
{
    public string Name { get; } = name;
}

/// <summary>A local edit of the query graph that keeps the query's answer. Only the <see cref="RuleDriver"/> applies one.</summary>
internal abstract class Rule
{
    protected Rule() => Name = JsonNamingPolicy.KebabCaseLower.ConvertName(GetType().Name);

    /// <summary>The class's name, as in "merge-joined-patterns".</summary>
    public string Name { get; }

    /// <summary>The kind of operator that it looks at.</summary>
    public abstract Type Target { get; }

    /// <summary>The rules to try first on its result, ahead of those with a higher priority.</summary>
    public virtual Seq<Type> Successors => [];

    public IEnumerable<Guard> Guards => GetType()
        .GetFields(BindingFlags.Static | BindingFlags.NonPublic)
        .Select(each => each.GetValue(null))
        .OfType<Guard>();

    /// <summary>What to put in the operator's place, or null.</summary>
    public abstract Operator? TryApply(Operator node, Site site);
}

internal abstract class Rule<T> : Rule
    where T : Operator
{
    public sealed override Type Target => typeof(T);

    public sealed override Operator? TryApply(Operator node, Site site) => node is T target ? Apply(target, site) : null;

    protected abstract Operator? Apply(T node, Site site);
}
