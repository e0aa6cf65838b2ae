using System.Diagnostics;
using System.Text;
using GraphEndpoint.Terms;
using GraphEndpoint.Verification.Fuzzing;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Tests.Robustness.Mutation;

/// <summary>Feeds mutated documents to a reader, which may only accept them or refuse them with a place inside the document.</summary>
/// <param name="fileName">What the document is called.</param>
/// <param name="seeds">Well-formed documents, mostly.</param>
/// <param name="read">Gets the bytes, and the path of a file that has them. Errors must call the document by that path.</param>
internal sealed class Campaign(string fileName, IReadOnlyList<byte[]> seeds, Action<byte[], string> read)
{
    /// <summary>Far less than a thread gets on Linux.</summary>
    private const int StackSize = 1536 << 10;

    private static readonly string[] RuntimeMessages =
    [
        "Object reference not set", "Unable to cast", "Index was out", "(Parameter '", "Sequence contains", "Stack empty", "Queue empty",
        "The given key", "Can not convert", "Cannot access child", "Exception of type", "Cannot cast", "same key has already",
    ];

    private readonly Dictionary<string, (byte[] Input, string Description)> faults = [];
    private volatile int finished;
    private volatile bool isAbandoned;

    /// <summary>Holds the current case, and is left behind after a fault, a hang or the death of the process.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("graph-endpoint-mutation-").FullName;

    /// <summary>How long one case may take. Only there so that a hang fails its test.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>Picks the errors that need no place, such as that an archive is damaged.</summary>
    public Predicate<GraphEndpointException> NeedsNoPlace { get; init; } = _ => false;

    public bool HasExactColumns { get; init; } = true;

    public int Accepted { get; private set; }

    public int Refused { get; private set; }

    private string CaseFile => Path.Combine(Folder, fileName);

    /// <summary>Gives the shortest case of each kind of fault.</summary>
    public List<string> Run(int seed, int cases)
    {
        var file = File.OpenHandle(CaseFile, FileMode.Create, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        var worker = new Thread(() => Work(file, seed, cases), StackSize) { IsBackground = true };
        worker.Start();
        for (var seen = 0; !worker.Join(Patience); seen = finished)
        {
            if (finished == seen)
            {
                isAbandoned = true;
                return [$"case {seen} of seed {seed} hangs; it is in {CaseFile}"];
            }
        }

        if (faults.Count == 0)
        {
            Directory.Delete(Folder, recursive: true);
        }

        return [.. faults.Values.Select(Keep)];
    }

    /// <summary>Lines cannot be counted in the bytes of an archive or of UTF-16.</summary>
    private static bool IsPlainText(byte[] input) =>
        input is not ([0x1F, 0x8B, ..] or [0x28, 0xB5, ..] or [0x42, 0x5A, ..] or [0 or >= 0xFD, ..] or [_, 0, ..] or [_, 0x2A, 0x4D, ..]);

    /// <summary>Whether the line exists, and the column is at most just behind its end. No character takes less than a byte.</summary>
    private bool IsInside(SyntaxException error, byte[] input)
    {
        var lines = Encoding.Latin1.GetString(input).Replace("\r\n", "\n").Split('\r', '\n');
        return error.Line <= lines.Length && error.Column <= (HasExactColumns ? lines[error.Line - 1].Length : input.Length) + 1;
    }

    private string Keep((byte[] Input, string Description) fault, int index)
    {
        var path = Path.Combine(Folder, $"{index}-{fileName}");
        File.WriteAllBytes(path, fault.Input);
        return $"{path}: {fault.Description}";
    }

    private void Work(SafeFileHandle caseFile, int seed, int cases)
    {
        var mutator = new Mutator(seeds);
        var dice = new Dice(seed);
        using var file = caseFile;
        for (; finished < cases && !isAbandoned; finished++)
        {
            var input = mutator.Next(dice);
            RandomAccess.Write(file, input, 0);
            RandomAccess.SetLength(file, input.Length);
            if (Try(input) is var (kind, description) && (!faults.TryGetValue(kind, out var known) || input.Length < known.Input.Length))
            {
                faults[kind] = (input, $"case {finished} of seed {seed}: {description}");
            }
        }
    }

    private (string Kind, string Description)? Try(byte[] input)
    {
        try
        {
            read(input, CaseFile);
            Accepted++;
            return null;
        }
        catch (GraphEndpointException error)
        {
            Refused++;
            return FaultOf(error, input) is { } fault ? (fault, $"{fault}: {error.Message}") : null;
        }
        catch (Exception error)
        {
            var thrower = new StackTrace(error).GetFrames().Select(frame => frame.GetMethod())
                .FirstOrDefault(method => method?.DeclaringType?.Namespace?.StartsWith("GraphEndpoint", StringComparison.Ordinal) == true);
            return ($"{error.GetType()} in {thrower}", error.ToString());
        }
    }

    private string? FaultOf(GraphEndpointException error, byte[] input) => error switch
    {
        not SyntaxException => NeedsNoPlace(error) ? null : "the error has no place",
        SyntaxException { Reason: "" } => "the error has no reason",
        SyntaxException { Line: < 1 } or SyntaxException { Column: < 1 } => "the place is before the document",
        SyntaxException syntax when syntax.SourceName == CaseFile && IsPlainText(input) && !IsInside(syntax, input) =>
            "the place is outside the document",
        SyntaxException syntax => RuntimeMessages.FirstOrDefault(syntax.Reason.Contains) is { } words
            ? $"the reason is a crash in disguise ({words})"
            : null,
    };
}
