using System.Collections.Concurrent;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting;

/// <summary>Rules that run together until none fires, in order of priority.</summary>
internal sealed class Phase(string name, Seq<Rule> rules)
{
    private readonly ConcurrentDictionary<(Type Target, Rule? After), Rule[]> agendas = new();

    public string Name { get; } = name;

    public Seq<Rule> Rules { get; } = rules;

    /// <summary>The rules to try on an operator: the successors of the rule that made it, then the rest by priority.</summary>
    public Rule[] AgendaFor(Operator node, Rule? after) => agendas.GetOrAdd((node.GetType(), after), CreateAgenda, Rules);

    private static Rule[] CreateAgenda((Type Target, Rule? After) key, Seq<Rule> rules) =>
    [
        .. rules
            .Where(rule => rule.Target.IsAssignableFrom(key.Target))
            .OrderBy(rule => key.After?.Successors.Contains(rule.GetType()) == true ? 0 : 1),
    ];
}
