using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.Languages.Sparql.Tokens;
using GraphEndpoint.QueryGraph;
using Superpower;
using static GraphEndpoint.Languages.Sparql.Grammar.Rules;

namespace GraphEndpoint.Languages.Sparql.Grammar;

/// <summary>Update requests. The standard's rule for them recurses at each semicolon; this one loops.</summary>
internal static class UpdateGrammar
{
    public const string AnOperation = "INSERT, DELETE, WITH, LOAD, CLEAR, CREATE, DROP, COPY, MOVE, ADD, PREFIX or BASE";

    private static readonly TokenListParser<TokenKind, bool> Silent = Flag(TokenKind.Silent);

    private static readonly TokenListParser<TokenKind, IriSyntax> GraphRef =
        Expect(TokenKind.Graph, "GRAPH").IgnoreThen(TermGrammar.Iri.Parser);

    private static readonly TokenListParser<TokenKind, GroupSyntax> Quads = QuadBlock();

    private static readonly TokenListParser<TokenKind, DatasetClauseSyntax[]> Using = Sequence(
        Expect(TokenKind.Using, "USING").IgnoreThen(Flag(TokenKind.Named)),
        TermGrammar.Iri.Parser,
        (isNamed, graph) => new DatasetClauseSyntax(isNamed, graph)).Many();

    public static TokenListParser<TokenKind, UpdateStepSyntax[]> Update { get; } =
        Sequence(PrologueGrammar.Prologue, Operation(), (prologue, operation) => new UpdateStepSyntax(prologue, operation))
            .SeparatedBy(TokenKind.Semicolon)
            .ClosedBy(TokenKind.End, "';' or the end of the update");

    private static TokenListParser<TokenKind, UpdateSyntax?> Operation()
    {
        var inserting = Sequence(Quads, Using, Where("INSERT"), (insert, dataset, where) => new ModifySyntax(null, insert, dataset, where));
        var deleting = Sequence(
            Quads,
            IfNext(TokenKind.Insert, Quads.Select(GroupSyntax? (quads) => quads), null),
            Using,
            Where("DELETE"),
            (delete, insert, dataset, where) => new ModifySyntax(delete, insert, dataset, where));
        var modify = new Choice<ModifySyntax>("DELETE or INSERT")
            .After(TokenKind.Delete, deleting, operation => operation)
            .After(TokenKind.Insert, inserting, operation => operation);
        var with = Sequence(TermGrammar.Iri.Parser, modify.Parser, (graph, operation) => operation with { With = graph });

        var insert = new Choice<UpdateSyntax>("DATA or '{'")
            .After(TokenKind.Data, Quads, quads => new InsertDataSyntax(quads))
            .On(TokenKind.OpenBrace, inserting.Select(UpdateSyntax (operation) => operation));
        var delete = new Choice<UpdateSyntax>("DATA, WHERE or '{'")
            .After(TokenKind.Data, Quads, quads => new DeleteDataSyntax(quads))
            .After(TokenKind.Where, Quads, quads => new DeleteWhereSyntax(quads))
            .On(TokenKind.OpenBrace, deleting.Select(UpdateSyntax (operation) => operation));
        return GraphManagement()
            .After(TokenKind.Insert, insert.Parser, operation => operation)
            .After(TokenKind.Delete, delete.Parser, operation => operation)
            .After(TokenKind.With, with, operation => operation)
            .On(TokenKind.End, Parse.Return<TokenKind, UpdateSyntax?>(null))
            .Parser;
    }

    private static TokenListParser<TokenKind, GroupSyntax> Where(string verb) =>
        Expect(TokenKind.Where, $"USING or WHERE (only {verb} DATA needs no pattern)").IgnoreThen(PatternGrammar.Group);

    private static Choice<UpdateSyntax?> GraphManagement()
    {
        var into = IfNext(TokenKind.Into, GraphRef.Select(IriSyntax? (graph) => graph), null);
        var load = Sequence(Silent, TermGrammar.Iri.Parser, into, (silent, document, graph) => new LoadSyntax(silent, document, graph));
        var create = Sequence(Silent, GraphRef, (silent, graph) => new CreateSyntax(silent, graph));
        var clear = Silent.IgnoreThen(new Choice<ClearSyntax>("GRAPH, DEFAULT, NAMED or ALL")
            .After(TokenKind.Graph, TermGrammar.Iri.Parser, graph => new(ClearScope.OneGraph, graph))
            .OnToken(TokenKind.Default, _ => new(ClearScope.OneGraph))
            .OnToken(TokenKind.Named, _ => new(ClearScope.Named))
            .OnToken(TokenKind.All, _ => new(ClearScope.All))
            .Parser);
        return new Choice<UpdateSyntax?>(AnOperation)
            .After(TokenKind.Load, load, operation => operation)
            .After(TokenKind.Create, create, operation => operation)
            .After(TokenKind.Clear, clear, operation => operation)
            .After(TokenKind.Drop, clear, operation => operation)
            .After(TokenKind.Add, Transfer(TransferKind.Add), operation => operation)
            .After(TokenKind.Copy, Transfer(TransferKind.Copy), operation => operation)
            .After(TokenKind.Move, Transfer(TransferKind.Move), operation => operation);
    }

    private static TokenListParser<TokenKind, TransferSyntax> Transfer(TransferKind kind)
    {
        var graph = new Choice<IriSyntax?>("DEFAULT, GRAPH or an IRI")
            .Or(TermGrammar.Iri, name => name)
            .After(TokenKind.Graph, TermGrammar.Iri.Parser, name => name)
            .OnToken(TokenKind.Default, _ => null)
            .Parser;
        var graphAndTo = graph.ClosedBy(TokenKind.To, "TO");
        return Sequence(Silent, graphAndTo, graph, (silent, source, target) => new TransferSyntax(kind, silent, source, target));
    }

    private static TokenListParser<TokenKind, GroupSyntax> QuadBlock()
    {
        var triples = TriplesGrammar.OfTemplates;
        var inGraph = Braced(triples.Terminated().Select(PatternSyntax (each) => each), "a triple or '}'");
        var graph = new Choice<PatternSyntax>("GRAPH").After(
            TokenKind.Graph,
            Sequence(TermGrammar.VariableOrIri.Parser, inGraph, Flag(TokenKind.Dot), (name, group, _) => new GraphSyntax(name, group)),
            block => block);
        var member = new Choice<PatternSyntax>("a triple or GRAPH")
            .Or(graph)
            .OnStartOf(triples.SameSubject, triples.Terminated(graph).Select(PatternSyntax (each) => each));
        return Braced(member.Parser, "a triple, GRAPH or '}' (this block holds nothing else)");
    }

    private static TokenListParser<TokenKind, GroupSyntax> Braced(TokenListParser<TokenKind, PatternSyntax> member, string expected) =>
        Sequence(
            Expect(TokenKind.OpenBrace, "'{'"),
            member.Many().ClosedBy(TokenKind.CloseBrace, expected),
            (offset, members) => new GroupSyntax(offset, members));
}
