using System.CommandLine;
using GraphEndpoint.Planning;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Terms;
using GraphEndpoint.Verification.Suites;

namespace GraphEndpoint.Cli.Verbs;

/// <summary>A verb that takes a query and the data to put it to.</summary>
internal abstract class QueryingVerb : Verb
{
    private readonly Argument<string?> text;
    private readonly Option<string> file;
    private readonly Option<string> folder;
    private readonly Option<string[]> data;
    private readonly Option<RulePipeline> rules;
    private readonly Option<PlannerKind> planner;
    private readonly Option<TimeSpan?> timeout;
    private readonly Option<int?> maxNesting;
    private readonly Option<bool> unionDefaultGraph;
    private readonly Option<Iri> baseIri;

    protected QueryingVerb(string name, string description)
        : base(name, description)
    {
        text = With(new Argument<string?>("QUERY")
        {
            Description = "The query, unless it comes from --file or standard input.",
            Arity = ArgumentArity.ZeroOrOne,
            Validators = { CommonOptions.RejectUnknownOptions },
        });
        file = With(CommonOptions.Path("--file", "FILE", "A file that holds the query."));
        folder = With(CommonOptions.Database("The database to query.", required: false));
        data = With(new Option<string[]>("--data")
        {
            Description = "An RDF file to query without a database; repeatable.",
            HelpName = "FILE",
        });
        rules = With(CommonOptions.Parsed(
            "--rules", "RULES", "none, a pipeline's name or file, or a list such as -split-conjunction.",
            value => PipelineFile.IsPath(value) ? PipelineFile.Read(value) : RulePipeline.Parse(value)));
        planner = With(CommonOptions.Parsed("--planner", "NAME", "auto or edmonds. [default: auto]", OptionValues.ParsePlanner));
        timeout = With(CommonOptions.Timeout(whenAbsent: "0"));
        maxNesting = With(CommonOptions.MaxNesting());
        unionDefaultGraph = With(CommonOptions.UnionDefaultGraph());
        baseIri = With(CommonOptions.Base("What the query's relative IRIs resolve against. [default: the IRI of --file]"));
    }

    protected abstract void Answer(
        ParseResult line, GraphDatabase database, string query, QueryOptions options, CancellationToken cancellation);

    protected sealed override void Run(ParseResult line)
    {
        var paths = line.GetValue(data) ?? [];
        var databaseFolder = line.GetValue(folder);
        if ((databaseFolder is null) == (paths.Length == 0))
        {
            throw new UsageException("give either --db DIR or --data FILE");
        }

        var query = ReadQuery(line, inputIsTaken: paths.Contains(DataFiles.StandardInput));
        var sources = DataFiles.Find(paths);

        using var interruption = new Interruption();
        using var database = databaseFolder is null ? GraphDatabase.CreateTemporary() : GraphDatabase.Open(databaseFolder);
        if (sources.Length > 0)
        {
            DataFiles.Load(database, sources, new(), interruption.Token);
        }

        using var deadline = new Deadline(line.GetValue(timeout), interruption.Token);
        try
        {
            Answer(line, database, query.Text, OptionsFor(line, query), deadline.Token);
        }
        catch (OperationCanceledException error) when (deadline.HasPassed)
        {
            throw new QueryException(deadline.Message, error);
        }
    }

    private QueryText ReadQuery(ParseResult line, bool inputIsTaken) => (line.GetValue(text), line.GetValue(file)) switch
    {
        (not null, not null) => throw new UsageException("give the query as an argument or with --file, not both"),
        ({ } query and not DataFiles.StandardInput, _) => new QueryText(query, "query"),
        (_, { } path and not DataFiles.StandardInput) => QueryText.FromFile(path),
        _ when inputIsTaken => throw new UsageException("the data and the query cannot both come from standard input"),
        (null, null) when !Console.IsInputRedirected =>
            throw new UsageException("give a query: as the last argument, with --file, or on standard input"),
        _ => QueryText.FromStandardInput(),
    };

    private QueryOptions OptionsFor(ParseResult line, QueryText query) => new()
    {
        SourceName = query.SourceName,
        BaseIri = line.GetValue(baseIri)?.Value ?? query.BaseIri,
        Rules = line.GetValue(rules) ?? RulePipeline.Default,
        Planner = line.GetValue(planner),
        MaxNesting = line.GetValue(maxNesting) ?? QueryOptions.DefaultMaxNesting,
        UnionDefaultGraph = line.GetValue(unionDefaultGraph),
    };
}
