using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Writing;

/// <summary>Nests statements under their graph and subject. Only neighbours are grouped, so that it streams.</summary>
internal abstract class NestingWriter(QueryResult result) : ResultWriter(result)
{
    private TermId graph;
    private TermId subject;

    protected bool InNamedGraph => graph.IsBound;

    protected sealed override void WriteRow(TermId[][] columns, int row)
    {
        var nextGraph = Result.Kind == ResultKind.Dataset ? columns[3][row] : TermId.DefaultGraph;
        if (nextGraph != graph)
        {
            CloseGroups();
            graph = nextGraph;
            if (InNamedGraph)
            {
                StartGraph(graph);
            }
        }

        if (columns[0][row] != subject)
        {
            CloseSubject();
            subject = columns[0][row];
            StartSubject(subject);
        }

        WriteProperty(subject, columns[1][row], columns[2][row]);
    }

    protected override void WriteEnd() => CloseGroups();

    protected virtual void StartGraph(TermId name)
    {
    }

    protected virtual void EndGraph()
    {
    }

    protected abstract void StartSubject(TermId subject);

    protected abstract void WriteProperty(TermId subject, TermId predicate, TermId value);

    protected abstract void EndSubject();

    private void CloseGroups()
    {
        CloseSubject();
        if (InNamedGraph)
        {
            EndGraph();
        }
    }

    private void CloseSubject()
    {
        if (subject.IsBound)
        {
            EndSubject();
            subject = TermId.Unbound;
        }
    }
}
