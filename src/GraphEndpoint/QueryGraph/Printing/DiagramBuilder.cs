using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>
/// Derives the dataflows of a query graph. A variable flow carries what is needed at or above its consumer. A pattern's
/// graph flow comes from the nearest <see cref="GraphSelection"/> above it. So no rule can leave a flow out of date.
/// </summary>
internal sealed class DiagramBuilder(QueryModel model, Notation notation, CancellationToken cancellation)
{
    private readonly List<Box> boxes = [];
    private readonly List<Dataflow> flows = [];
    private readonly Dictionary<Iri, int> graphs = [];

    public static Diagram Build(QueryModel model, Notation notation, CancellationToken cancellation = default) =>
        new DiagramBuilder(model, notation, cancellation).Build();

    private Diagram Build()
    {
        var result = model.Result switch
        {
            SelectResult select => AddBox("select", notation.Of(select.Header)),
            ConstructResult construct => AddBox("construct", lines: [.. construct.Template.Select(notation.Of)]),
            DescribeResult describe => AddBox("describe", string.Join(' ', describe.Resources.Select(notation.Of))),
            _ => AddBox("ask"),
        };
        Connect(model.Body, result, port: null, Usage.Of(model.Result), new Lazy<int>(AddDefaultGraph));
        return new(boxes, flows);
    }

    private void Connect(Operator node, int consumer, string? port, Usage usage, Lazy<int> activeGraph, bool optional = false)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        cancellation.ThrowIfCancellationRequested();
        var existsPatterns = new List<Operator>();
        var printer = new ExpressionPrinter(notation, pattern =>
        {
            existsPatterns.Add(pattern);
            return $"#{existsPatterns.Count}";
        });

        var (kind, detail, lines) = OperatorLabel.Of(node, notation, printer);
        var box = AddBox(kind, detail, lines, [.. node.Possible.Select(notation.Of)]);
        flows.Add(new(box, consumer, port, [.. usage.Needed(node.Possible).Select(notation.Of)], optional));
        if (node is GraphPattern or PathPattern)
        {
            flows.Add(new(activeGraph.Value, box, Port: null, Variables: null));
        }

        var inputGraph = node switch
        {
            GraphSelection selection => new Lazy<int>(() => AddNamedGraph(selection.Name)),
            Service => new Lazy<int>(() => AddBox("remote-graph")),
            _ => activeGraph,
        };
        var inputs = node is Service service ? [service.Pattern] : node.GetInputs();
        for (var index = 0; index < inputs.Count; index++)
        {
            var isOptional = node is LeftJoin && index == 1;
            Connect(inputs[index], box, PortOf(node, index), usage.OfInput(node, index), inputGraph, isOptional);
        }

        for (var index = 0; index < existsPatterns.Count; index++)
        {
            Connect(existsPatterns[index], box, $"#{index + 1}", Usage.OfExists(node), activeGraph);
        }
    }

    private static string? PortOf(Operator consumer, int index) => consumer switch
    {
        BinaryOperator => index == 0 ? "left" : "right",
        VariadicOperator => $"{index + 1}",
        _ => null,
    };

    private int AddDefaultGraph() =>
        model.Dataset is { } dataset ? AddProvider("graph-merge", "DEFAULT", dataset.DefaultGraphs) : AddBox("graph", "DEFAULT");

    private int AddNamedGraph(Atom name) => name is Constant { Term: Iri iri }
        ? AddGraph(iri)
        : AddProvider("named-graphs", notation.Of(name), model.Dataset?.NamedGraphs ?? []);

    private int AddProvider(string kind, string detail, Seq<Iri> sources)
    {
        var box = AddBox(kind, detail);
        flows.AddRange([.. sources.Distinct().Select(iri => new Dataflow(AddGraph(iri), box, Port: null, Variables: null))]);
        return box;
    }

    private int AddGraph(Iri iri) => graphs.TryGetValue(iri, out var box) ? box : graphs[iri] = AddBox("graph", notation.Of(iri));

    private int AddBox(string kind, string detail = "", IReadOnlyList<string>? lines = null, IReadOnlyList<string>? provides = null)
    {
        boxes.Add(new(boxes.Count, kind, detail, lines ?? [], provides));
        return boxes.Count - 1;
    }
}
