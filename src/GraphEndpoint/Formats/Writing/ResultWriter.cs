using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Writing;

/// <summary>Turns a result into bytes a chunk at a time, running the query only as far as each chunk needs.</summary>
internal abstract class ResultWriter(QueryResult result) : IChunks, IDisposable
{
    /// <summary>A chunk ends with the first row that reaches this size.</summary>
    private const int ChunkSize = 60 * 1024;

    /// <summary>What is left free of the room for a chunk, so that its last row nearly always fits.</summary>
    private const int RoomForLastRow = 4 * 1024;

    private const int RowsPerPrefetch = 64;

    private readonly List<TermWriter> termWriters = [];
    private IEnumerator<IdRows>? batches;
    private IdRows batch;
    private int nextRow;

    public bool IsComplete { get; private set; }

    protected QueryResult Result { get; } = result;

    protected OutputBuffer Output { get; } = new();

    /// <summary>Whether any row has been written in full.</summary>
    protected bool HasRows { get; private set; }

    /// <exception cref="UnwritableResultException">The format is not one for this kind of result.</exception>
    public static ResultWriter Create(QueryResult result, ResultFormat format)
    {
        if (!format.Info().Kinds.Contains(result.Kind))
        {
            throw Mismatch(result.Kind, format);
        }

        return format switch
        {
            _ when result.Kind == ResultKind.Boolean => new BooleanWriter(result, format),
            ResultFormat.Json => new JsonSolutionsWriter(result),
            ResultFormat.Xml => new XmlSolutionsWriter(result),
            ResultFormat.Csv => SeparatedValuesWriter.Csv(result),
            ResultFormat.Spreadsheet => SeparatedValuesWriter.Spreadsheet(result),
            ResultFormat.Tsv => SeparatedValuesWriter.Tsv(result),
            ResultFormat.GeoJson => new GeoJsonSolutionsWriter(result),
            ResultFormat.Turtle or ResultFormat.TriG => new TurtleWriter(result),
            ResultFormat.NTriples or ResultFormat.NQuads => new NQuadsWriter(result),
            ResultFormat.RdfXml => new RdfXmlWriter(result),
            ResultFormat.JsonLd => new JsonLdWriter(result),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    public static void Write(QueryResult result, ResultFormat format, Stream output)
    {
        using var writer = Create(result, format);
        while (!writer.IsComplete)
        {
            output.Write(writer.NextChunk().Span);
        }

        output.Flush();
    }

    public ReadOnlyMemory<byte> NextChunk(Memory<byte> room = default)
    {
        var size = room.Length > 2 * RoomForLastRow ? room.Length - RoomForLastRow : ChunkSize;
        Output.Clear(room);
        if (batches is null)
        {
            batches = Result.Rows.GetEnumerator();
            WriteStart();
        }

        while (!IsComplete && Output.Length < size)
        {
            if (nextRow < batch.Count)
            {
                if (nextRow % RowsPerPrefetch == 0)
                {
                    Prefetch();
                }

                WriteRow(batch.Columns, nextRow++);
                HasRows = true;
            }
            else if (!(HasRows && Result.Kind == ResultKind.Boolean) && batches.MoveNext())
            {
                (batch, nextRow) = (batches.Current, 0);
            }
            else
            {
                WriteEnd();
                IsComplete = true;
            }
        }

        return Output.Written;
    }

    /// <summary>Stops the query. The result itself remains the caller's to dispose.</summary>
    public void Dispose()
    {
        batches?.Dispose();
        termWriters.ForEach(writer => writer.Dispose());
        Output.Dispose();
    }

    protected TermWriter CreateTermWriter(TermSyntax syntax)
    {
        termWriters.Add(new TermWriter(Result.Terms, syntax, Output));
        return termWriters[^1];
    }

    protected virtual void WriteStart()
    {
    }

    protected virtual void WriteRow(TermId[][] columns, int row)
    {
    }

    protected virtual void WriteEnd()
    {
    }

    private void Prefetch()
    {
        var count = Math.Min(RowsPerPrefetch, batch.Count - nextRow);
        foreach (var column in batch.Columns)
        {
            // A column that stands still here has most likely been decoded already.
            if (column[nextRow] != column[nextRow + (count / 2)])
            {
                Result.Terms.Prefetch(column.AsSpan(nextRow, count));
            }
        }
    }

    private static UnwritableResultException Mismatch(ResultKind kind, ResultFormat format)
    {
        var content = kind switch
        {
            ResultKind.Solutions => "the solutions of a SELECT query",
            ResultKind.Boolean => "the answer to an ASK query",
            ResultKind.Graph => "a graph",
            _ => "named graphs",
        };
        var choices = string.Join(", ", ResultFormats.For(kind).Select(info => info.Name));
        return new UnwritableResultException($"{format.Info().Title} cannot hold {content}; choose one of {choices}");
    }
}
