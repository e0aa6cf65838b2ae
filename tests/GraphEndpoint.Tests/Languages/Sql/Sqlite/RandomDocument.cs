using System.Xml.Linq;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>A small XML document whose references form cycles, and the relations that it stands for.</summary>
internal sealed class RandomDocument
{
    private static readonly string[] Tags = ["a", "b", "ab"];

    private readonly Dice dice;
    private readonly List<Vertex> vertices = [];
    private readonly List<(Vertex From, Vertex To, string Name)> references = [];

    public RandomDocument(Dice dice)
    {
        this.dice = dice;
        var root = AddElement(parent: null, elements: 4 + dice.Below(6));
        AddReferences();
        var declarations = Tags.Select(tag => $"<!ATTLIST {tag} id ID #IMPLIED to IDREF #IMPLIED all IDREFS #IMPLIED>");
        Text = $"<!DOCTYPE {root.Name} [{string.Concat(declarations)}]>{root.ToString(SaveOptions.DisableFormatting)}";
    }

    private enum Role
    {
        Element,
        Text,
        Attribute,
        Value,
    }

    public string Text { get; }

    public IEnumerable<Table> Tables(string graph)
    {
        Column vertex = new("V", Kind.Number);
        Column[] ends = [new("V1", Kind.Number), new("V2", Kind.Number)];
        Table Pairs(string name, IEnumerable<(Vertex From, Vertex To)> pairs) =>
            new(graph, name, ends, [.. pairs.Select(object[] (pair) => [pair.From.Number, pair.To.Number])]);
        Table Labels(string name, string column, IEnumerable<Vertex> some) =>
            new(graph, name, [vertex, new(column, Kind.Text)], [.. some.Select(object[] (each) => [each.Number, each.Label])]);

        var edges = vertices.Skip(1).Select(each => (each.Parent!, each)).Union(references.Select(each => (each.From, each.To))).ToList();
        yield return Pairs("ADJACENCY", edges);
        yield return Pairs("REACHABILITY", Closure.Of(edges));
        yield return Labels("LABEL", "LABEL", vertices);
        yield return Labels("ELEMENT", "NAME", vertices.Where(each => each.Role == Role.Element));
        yield return Labels("TEXT", "TEXT", vertices.Where(each => each.Role == Role.Text));

        var named = references.Select(object[] (each) => [each.From.Number, each.To.Number, each.Name]);
        yield return new(graph, "REFERENCE", [.. ends, new("NAME", Kind.Text)], [.. named]);
        foreach (var (name, leadsTo) in Axes())
        {
            yield return Pairs(name, vertices.SelectMany(from => vertices.Where(to => leadsTo(from, to)).Select(to => (from, to))));
        }
    }

    /// <summary>As XPath defines them. An attribute's value is a vertex, but no node of XPath's.</summary>
    private static Dictionary<string, Func<Vertex, Vertex, bool>> Axes() => new()
    {
        ["SELF"] = (from, to) => from == to,
        ["CHILD"] = (from, to) => to.IsContent && to.Parent == from,
        ["ATTRIBUTE"] = (from, to) => to.Role == Role.Attribute && to.Parent == from,
        ["PARENT"] = (from, to) => from.IsNode && from.Parent == to,
        ["DESCENDANT"] = (from, to) => to.IsContent && to.IsBelow(from),
        ["DESCENDANT_OR_SELF"] = (from, to) => from == to || (to.IsContent && to.IsBelow(from)),
        ["ANCESTOR"] = (from, to) => from.IsNode && from.IsBelow(to),
        ["ANCESTOR_OR_SELF"] = (from, to) => from == to || (from.IsNode && from.IsBelow(to)),
        ["FOLLOWING_SIBLING"] = (from, to) => from.IsContent && to.IsContent && from.Parent == to.Parent && from.Number < to.Number,
        ["PRECEDING_SIBLING"] = (from, to) => from.IsContent && to.IsContent && from.Parent == to.Parent && from.Number > to.Number,
        ["FOLLOWING"] = (from, to) => from.IsNode && to.IsContent && from.Number < to.Number && !to.IsBelow(from),
        ["PRECEDING"] = (from, to) => from.IsNode && to.IsContent && from.Number > to.Number && !from.IsBelow(to),
    };

    private XElement AddElement(Vertex? parent, int elements)
    {
        var element = new XElement(dice.Pick(Tags));
        var vertex = Add(parent, Role.Element, element.Name.LocalName, element);
        foreach (var name in Tags.Where(_ => dice.Percent(15)))
        {
            var value = dice.Pick(Words.All);
            element.Add(new XAttribute(name, value));
            Add(Add(vertex, Role.Attribute, name), Role.Value, value);
        }

        var left = elements - 1;
        AddTextSometimes(vertex);
        while (left > 0)
        {
            var share = 1 + dice.Below(left);
            left -= share;
            element.Add(AddElement(vertex, share));
            AddTextSometimes(vertex);
        }

        return element;
    }

    private void AddTextSometimes(Vertex parent)
    {
        if (dice.Percent(35))
        {
            parent.Element!.Add(Add(parent, Role.Text, dice.Pick(Words.All)).Label);
        }
    }

    private void AddReferences()
    {
        var elements = vertices.FindAll(each => each.Role == Role.Element);
        var chance = dice.Pick(0, 15, 30, 50);
        foreach (var from in elements)
        {
            from.Element!.SetAttributeValue("id", $"v{from.Number}");
            foreach (var (name, most) in new[] { ("to", 1), ("all", 3) }.Where(_ => dice.Percent(chance)))
            {
                var targets = dice.Several(1, most, () => dice.Pick(elements));
                from.Element.SetAttributeValue(name, string.Join(' ', targets.Select(to => $"v{to.Number}")));
                references.AddRange(targets.Distinct().Select(to => (from, to, name)));
            }
        }
    }

    private Vertex Add(Vertex? parent, Role role, string label, XElement? element = null)
    {
        vertices.Add(new(vertices.Count, parent, role, label, element));
        return vertices[^1];
    }

    private sealed record Vertex(long Number, Vertex? Parent, Role Role, string Label, XElement? Element)
    {
        public bool IsNode => Role != Role.Value;

        public bool IsContent => Role is Role.Element or Role.Text;

        public bool IsBelow(Vertex other) => Parent is not null && (Parent == other || Parent.IsBelow(other));
    }
}
