using System.CommandLine;
using System.Text.RegularExpressions;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Formats;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli.Verbs;

internal sealed partial class UpdateVerb : RequestVerb
{
    private readonly Option<string> folder;
    private readonly Option<string[]> allowRemote;

    public UpdateVerb()
        : base("update", "Change a database with a SPARQL update, all or nothing.", "update")
    {
        folder = With(CommonOptions.Database("The database, which is created if need be.", required: true));
        allowRemote = With(CommonOptions.Repeatable(
            "--allow-remote", "PREFIX", "A URL at and below which LOAD may fetch", text => new AddressPrefix(text)));
    }

    protected override void Run(ParseResult line)
    {
        var request = ReadRequest(line);
        var remote = new RemoteAccess(line.GetValue(allowRemote) ?? []);
        var options = new UpdateOptions
        {
            Query = OptionsFor(line, request),
            Fetch = (document, cancellation) => OpenFile(document) ?? remote.Open(document, cancellation),
        };

        // Before the database is opened, so that a syntax error creates no folder.
        var update = options.Lower(request.Text);

        using var interruption = new Interruption();
        using var database = GraphDatabase.OpenOrCreate(line.GetRequiredValue(folder), new() { MemoryLimit = options.Query.MemoryLimit });
        WithinTimeout(line, Update, interruption.Token);
        FinishMerge(database, interruption.Token);

        void Update(CancellationToken cancellation)
        {
            var (added, removed) = database.Update(update, options, cancellation);
            StandardStreams.Say($"Added {added:N0} {(added == 1 ? "statement" : "statements")} and removed {removed:N0}.");
        }
    }

    /// <summary>Leaving would cancel it. The update is durable by now, so whatever becomes of the merge is no failure.</summary>
    private static void FinishMerge(GraphDatabase database, CancellationToken cancellation)
    {
        try
        {
            if (database.Activity.IsMerging)
            {
                database.Merge(cancellation);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or GraphEndpointException or IOException)
        {
            StandardStreams.Say($"The changes are stored, but not yet merged: {error.Message}");
        }
    }

    /// <summary>Whoever runs the command may read their own files. A file: IRI that names a host is not one of those.</summary>
    private static RdfSource? OpenFile(Iri document) =>
        Uri.TryCreate(LocalFileStart().Replace(document.Value, "file:///"), UriKind.Absolute, out var url)
        && url is { IsFile: true, IsUnc: false }
            ? RdfSource.FromFile(url.LocalPath)
            : null;

    /// <summary>The two other spellings of "file:///", which <see cref="Uri"/> rejects or takes for a network share.</summary>
    [GeneratedRegex("^file:(//localhost)?/(?!/)", RegexOptions.IgnoreCase)]
    private static partial Regex LocalFileStart();
}
