using System.Text.RegularExpressions;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Updating;

/// <summary>Writes random operations, and carries each out on the model.</summary>
internal sealed partial class UpdateGenerator(Dice dice, ModelDataset model)
{
    private int labels;

    /// <summary>Whether one of the operations must make its request fail.</summary>
    public bool Fails { get; private set; }

    public string Next() => dice.Below(20) switch
    {
        0 or 1 => InsertData(),
        2 => DeleteData(),
        3 or 4 => DeleteWhere(),
        5 => Clear(),
        6 or 7 => Transfer(),
        8 => Create(),
        _ => Modify(),
    };

    private static string Braced(List<string?[]> quads) => $"{{ {string.Join(' ', quads.Select(Spell))} }}";

    private static string Spell(string?[] quad)
    {
        var triple = string.Join(' ', quad[..3]);
        return quad[3] is { } graph ? $"GRAPH {graph} {{ {triple} }}" : $"{triple} .";
    }

    /// <summary>What chooses among blank nodes, which have no order.</summary>
    [GeneratedRegex("LIMIT|OFFSET|MIN\\b|MAX|SAMPLE")]
    private static partial Regex Choosing();

    private string? AnyGraph(int namedPercent) => dice.Percent(namedPercent) ? dice.Pick(dice.Graph(), dice.Graph(), ":new") : null;

    private List<string?[]> Quads(int variablePercent, string? blankNode = null) => dice.Several(1, 3, string?[] () =>
    [
        OrVariable(variablePercent, dice.Percent(20) ? blankNode ?? dice.Resource() : dice.Resource()),
        OrVariable(variablePercent / 4, dice.Predicate()),
        OrVariable(variablePercent, dice.Percent(15) ? blankNode ?? dice.Term() : dice.Term()),
        OrVariable(variablePercent / 4, AnyGraph(30)),
    ]);

    private string? OrVariable(int percent, string? constant) => dice.Percent(percent) ? dice.Variable() : constant;

    private string InsertData()
    {
        var quads = Quads(0, $"_:d{++labels}");
        Assert.True(model.TryModify([], quads, null, "", "{}"));
        return $"INSERT DATA {Braced(quads)}";
    }

    private string DeleteData()
    {
        var quads = Quads(0);
        Assert.True(model.TryModify(quads, [], null, "", "{}"));
        return $"DELETE DATA {Braced(quads)}";
    }

    private string DeleteWhere()
    {
        var quads = Quads(80);
        return model.TryModify(quads, [], null, "", Braced(quads)) ? $"DELETE WHERE {Braced(quads)}" : Next();
    }

    private string Modify()
    {
        var where = QueryGenerator.Generate(dice).Parts.First(part => part.Kind == PhraseKind.Group).ToString();
        var (delete, insert) = (dice.Percent(60) ? Quads(80) : [], dice.Percent(80) ? Quads(70, "_:t") : []);
        var with = AnyGraph(30);
        var dataset = dice.Percent(15) ? dice.Several(1, 3, () => $"{dice.Pick("", "NAMED")} {dice.Graph()}") : [];
        var from = string.Join(' ', dataset.Select(graph => "FROM " + graph));
        if ((model.BlankNodeCount > 1 && Choosing().IsMatch(where)) || !model.TryModify(delete, insert, with, from, where))
        {
            return Next();
        }

        return $"{(with is null ? "" : "WITH " + with)} DELETE {Braced(delete)} INSERT {Braced(insert)} "
            + $"{from.Replace("FROM", "USING")} WHERE {where}";
    }

    private string Clear()
    {
        var target = dice.Pick("DEFAULT", "NAMED", "ALL", ":g", ":h", ":a", ":new");
        var graph = target[0] == ':' ? ModelDataset.TermOf(target) : null;
        model.Clear(each => target == "ALL" || (target == "NAMED" ? each is not null : each == graph));
        return $"{dice.Pick("CLEAR", "DROP")} {(graph is null ? "" : "GRAPH")} {target}";
    }

    private string Create()
    {
        var (graph, silent) = (AnyGraph(100), dice.Percent(60));
        Fails |= !silent && model.Has(ModelDataset.TermOf(graph));
        return $"CREATE {(silent ? "SILENT" : "")} GRAPH {graph}";
    }

    private string Transfer()
    {
        var (verb, silent, from, to) = (dice.Pick("ADD", "COPY", "MOVE"), dice.Percent(50), AnyGraph(70), AnyGraph(70));
        var (source, target) = (ModelDataset.TermOf(from), ModelDataset.TermOf(to));
        Fails |= source != target && !silent && !model.Has(source);
        if (source != target && model.Has(source))
        {
            model.Clear(graph => verb != "ADD" && graph == target);
            model.Add(source, target);
            model.Clear(graph => verb == "MOVE" && graph == source);
        }

        return $"{verb} {(silent ? "SILENT" : "")} {from ?? "DEFAULT"} TO {to ?? "DEFAULT"}";
    }
}
