using System.Globalization;
using System.IO.Hashing;
using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Files;

/// <summary>The small text file that says which files make up the database.</summary>
/// <param name="NextBlankNodeScope">No blank node in the tables has this scope or a later one.</param>
/// <param name="RemovedStatements">How many have left the tables since the dictionary was last cleared of unused terms.</param>
/// <param name="Files">The immutable files. Segments are in the order of their ordinals.</param>
/// <param name="Log">Null until a commit needs one.</param>
internal sealed record Manifest(long NextBlankNodeScope, long RemovedStatements, IReadOnlyList<StoredFile> Files, LogFile? Log = null)
{
    public const int FormatVersion = 1;
    private const string FormatLabel = "graph-endpoint-format";
    private const string ScopeLabel = "next-blank-node-scope";
    private const string RemovedLabel = "removed-statements";
    private const string ChecksumLabel = "checksum";

    public static Manifest Empty { get; } = new(0, 0, []);

    /// <summary>The files of each earlier epoch of the history, oldest first. Epochs may share a segment.</summary>
    public IReadOnlyList<IReadOnlyList<StoredFile>> Sealed { get; init; } = [];

    public IEnumerable<StoredFile> AllFiles => Files.Union(Sealed.SelectMany(epoch => epoch));

    /// <summary>Without the log, whose length changes.</summary>
    public long SizeOnDisk => ToText().Length + AllFiles.Sum(file => file.SizeOnDisk);

    public IEnumerable<string> FileNames => AllFiles.Select(file => file.Name).Concat(Log is null ? [] : [Log.Name]);

    public static Manifest Parse(string text, string path)
    {
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')).ToArray();
        if (lines is not [[FormatLabel, var format], ..] || !int.TryParse(format, CultureInfo.InvariantCulture, out var version))
        {
            throw new StorageException($"{path}: the file is damaged, or is not the manifest of a GraphEndpoint database");
        }

        // Nothing but the first line is promised for later formats, so the version is judged before the checksum.
        if (version > FormatVersion)
        {
            throw new StorageException(
                $"{path}: the database has format {version}, but this version of GraphEndpoint reads only up to {FormatVersion}");
        }

        if (text != WithChecksum(text[..Math.Max(0, text.LastIndexOf(ChecksumLabel, StringComparison.Ordinal))]))
        {
            throw StorageErrors.Damaged(path, "it does not match its checksum");
        }

        var manifest = Empty;
        foreach (var line in lines[1..^1])
        {
            manifest = manifest.With(line) ?? throw new StorageException(
                $"{path}: this version of GraphEndpoint does not know the line '{string.Join(' ', line)}'; another version wrote it");
        }

        return manifest;
    }

    public string ToText()
    {
        var body = new StringBuilder();
        body.Append(CultureInfo.InvariantCulture, $"{FormatLabel} {FormatVersion}\n");
        body.Append(CultureInfo.InvariantCulture, $"{ScopeLabel} {NextBlankNodeScope}\n");
        body.Append(CultureInfo.InvariantCulture, $"{RemovedLabel} {RemovedStatements}\n");
        foreach (var file in Files)
        {
            body.Append(CultureInfo.InvariantCulture, $"file {file.Name} {file.ContentLength}\n");
        }

        foreach (var (epoch, file) in Sealed.SelectMany((files, epoch) => files.Select(file => (epoch, file))))
        {
            body.Append(CultureInfo.InvariantCulture, $"sealed {epoch} {file.Name} {file.ContentLength}\n");
        }

        if (Log is not null)
        {
            body.Append(CultureInfo.InvariantCulture, $"log {Log.Name} {Log.Seed}\n");
        }

        return WithChecksum(body.ToString());
    }

    /// <summary>Every new manifest names a new file, so none comes twice.</summary>
    public bool IsSameAs(Manifest other) => ToText() == other.ToText();

    public IEnumerable<StoredFile> FilesOf(FileKind kind) => Files.Where(file => StoredFile.KindOf(file.Name) == kind);

    private static string WithChecksum(string body) =>
        $"{body}{ChecksumLabel} {XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(body)):x16}\n";

    private Manifest? With(string[] line) => !long.TryParse(line[^1], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        ? null
        : line switch
        {
            [ScopeLabel, _] => this with { NextBlankNodeScope = number },
            [RemovedLabel, _] => this with { RemovedStatements = number },
            ["file", var name, _] when StoredFile.KindOf(name) < FileKind.Log => this with { Files = [.. Files, new(name, number)] },
            ["sealed", var epoch, var name, _] when StoredFile.KindOf(name) < FileKind.Log => WithSealed(epoch, new(name, number)),
            ["log", var name, _] when StoredFile.KindOf(name) == FileKind.Log && Log is null => this with { Log = new(name, number) },
            _ => null,
        };

    private Manifest? WithSealed(string epoch, StoredFile file) =>
        !int.TryParse(epoch, NumberStyles.None, CultureInfo.InvariantCulture, out var index) ? null
        : index == Sealed.Count ? this with { Sealed = [.. Sealed, [file]] }
        : index == Sealed.Count - 1 ? this with { Sealed = [.. Sealed.SkipLast(1), [.. Sealed[^1], file]] }
        : null;
}
