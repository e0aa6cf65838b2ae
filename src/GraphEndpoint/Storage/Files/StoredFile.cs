using System.Globalization;

namespace GraphEndpoint.Storage.Files;

/// <summary>What a file holds. In lower case, this is its extension.</summary>
internal enum FileKind
{
    Terms,
    Tables,
    Catalog,
    RTree,
    History,
    Keys,
    Log,

    // These exist only while a generation is being written.
    Spool,
    Runs,
    Removals,
}

/// <summary>An immutable file of the database, and its length without the checksums.</summary>
internal sealed record StoredFile(string Name, long ContentLength)
{
    private static readonly string[] Extensions =
        [".terms", ".tables", ".catalog", ".rtree", ".history", ".keys", ".log", ".spool", ".runs", ".removals"];

    public long SizeOnDisk => ContentLength + (MappedFile.PageCount(ContentLength) * sizeof(ulong));

    public static string NameOf(long number, FileKind kind) => number.ToString("D6", CultureInfo.InvariantCulture) + Extensions[(int)kind];

    /// <summary>The kind of a file that <see cref="NameOf"/> named; null for any other.</summary>
    public static FileKind? KindOf(string name) =>
        NumberOf(name) is null ? null : (FileKind)Array.IndexOf(Extensions, Path.GetExtension(name));

    /// <summary>The number of a file that <see cref="NameOf"/> named; null for any other.</summary>
    public static long? NumberOf(string name)
    {
        var dot = name.IndexOf('.');
        return dot is >= 6 and <= 18 && Array.IndexOf(Extensions, name[dot..]) >= 0
            && long.TryParse(name.AsSpan(0, dot), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }
}

/// <summary>The log of a manifest.</summary>
/// <param name="Name">The file.</param>
/// <param name="Seed">A random number that goes into all its checksums, so that no other log's bytes pass for its own.</param>
internal sealed record LogFile(string Name, long Seed);
