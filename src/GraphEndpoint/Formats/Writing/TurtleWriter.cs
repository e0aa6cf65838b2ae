using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Writing;

/// <summary>TriG, which for a single graph is Turtle.</summary>
internal sealed class TurtleWriter : NestingWriter
{
    private static readonly byte[] TypeKey = TermKey.Encode(new Iri(Rdf.Type));

    private readonly TurtleSyntax syntax;
    private readonly TermWriter nodes;
    private readonly TermWriter verbs;
    private TermId lastPredicate;

    public TurtleWriter(QueryResult result)
        : base(result)
    {
        syntax = TurtleSyntax.WithPrefixes(result.Prefixes);
        nodes = CreateTermWriter(syntax.Write);
        verbs = CreateTermWriter(WriteVerb);
    }

    protected override void StartGraph(TermId name)
    {
        StartParagraph();
        nodes.Write(name);
        Output.Write(" {"u8);
    }

    protected override void EndGraph() => Output.Write("}\n"u8);

    protected override void StartSubject(TermId subject)
    {
        if (InNamedGraph)
        {
            Output.Write("\n    "u8);
        }
        else
        {
            StartParagraph();
        }

        nodes.Write(subject);
        lastPredicate = TermId.Unbound;
    }

    protected override void WriteProperty(TermId subject, TermId predicate, TermId value)
    {
        if (predicate == lastPredicate)
        {
            Output.Write(" ,"u8);
        }
        else
        {
            var nextLine = InNamedGraph ? " ;\n        "u8 : " ;\n    "u8;
            Output.Write(lastPredicate.IsBound ? nextLine : " "u8);
            verbs.Write(predicate);
            lastPredicate = predicate;
        }

        Output.Write(' ');
        nodes.Write(value);
    }

    protected override void EndSubject() => Output.Write(" .\n"u8);

    private void StartParagraph()
    {
        if (!HasRows)
        {
            syntax.WriteDeclarations(Output);
        }

        Output.Write('\n');
    }

    private void WriteVerb(TermKey predicate, OutputBuffer output)
    {
        if (predicate.Bytes.SequenceEqual(TypeKey))
        {
            output.Write('a');
        }
        else
        {
            syntax.Write(predicate, output);
        }
    }
}
