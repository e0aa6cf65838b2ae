using VDS.RDF;
using VDS.RDF.Query.Patterns;
using VDS.RDF.Update;
using VDS.RDF.Update.Commands;

namespace GraphEndpoint.DotNetRdf.Text;

/// <summary>The SPARQL of update commands that dotNetRDF has parsed or built.</summary>
internal sealed class UpdateText(PatternText patterns)
{
    public static string Of(SparqlUpdateCommandSet commands) =>
        TermText.Prologue(commands.BaseUri, commands.NamespaceMap)
        + string.Join(";\n", commands.Commands.Select((command, index) => new UpdateText(new($"b{index}")).Of(command)));

    private string Of(SparqlUpdateCommand command) => command switch
    {
        InsertDataCommand insert => $"INSERT DATA {patterns.Template(insert.DataPattern)}",
        DeleteDataCommand delete => $"DELETE DATA {patterns.Template(delete.DataPattern)}",
        InsertCommand insert => Modification(insert, null, insert.InsertPattern, insert.WherePattern),
        DeleteCommand delete => Modification(delete, delete.DeletePattern, null, delete.WherePattern),
        ModifyCommand modify => Modification(modify, modify.DeletePattern, modify.InsertPattern, modify.WherePattern),
        ClearCommand clear => $"{Verb("CLEAR", clear.Silent)} {Graphs(clear.Mode, clear.TargetGraphName)}",
        DropCommand drop => $"{Verb("DROP", drop.Silent)} {Graphs(drop.Mode, drop.TargetGraphName)}",
        CreateCommand create => $"{Verb("CREATE", create.Silent)} {Graph(create.TargetGraphName)}",
        LoadCommand { TargetGraphName: null } load => $"{Verb("LOAD", load.Silent)} {TermText.Of(load.SourceUri)}",
        LoadCommand load => $"{Verb("LOAD", load.Silent)} {TermText.Of(load.SourceUri)} INTO {Graph(load.TargetGraphName)}",
        AddCommand add => Transfer("ADD", add),
        CopyCommand copy => Transfer("COPY", copy),
        MoveCommand move => Transfer("MOVE", move),
        _ => throw TermText.NotOffered($"a command of the type {command.CommandType}"),
    };

    private string Modification(BaseModificationCommand command, GraphPattern? delete, GraphPattern? insert, GraphPattern where)
    {
        string?[] clauses =
        [
            command.WithGraphName is { } with ? $"WITH {TermText.Of(with)}" : null,
            delete is null ? null : $"DELETE {patterns.Template(delete)}",
            insert is null ? null : $"INSERT {patterns.Template(insert)}",
            .. command.UsingUris.Select(uri => $"USING {TermText.Of(uri)}"),
            .. command.UsingNamedUris.Select(uri => $"USING NAMED {TermText.Of(uri)}"),
            $"WHERE {patterns.Group(where)}",
        ];
        return string.Join('\n', clauses.OfType<string>());
    }

    private static string Transfer(string verb, BaseTransferCommand command) =>
        $"{Verb(verb, command.Silent)} {Graph(command.SourceGraphName)} TO {Graph(command.DestinationGraphName)}";

    private static string Verb(string verb, bool isSilent) => isSilent ? $"{verb} SILENT" : verb;

    private static string Graphs(ClearMode mode, IRefNode? name) => mode switch
    {
        ClearMode.All => "ALL",
        ClearMode.Named => "NAMED",
        ClearMode.Default => "DEFAULT",
        _ => Graph(name),
    };

    private static string Graph(IRefNode? name) => name is null ? "DEFAULT" : $"GRAPH {TermText.Of(name)}";
}
