using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace GraphEndpoint.Benchmarks;

/// <summary>Keeps each engine's figures in the working folder, so that a run can be resumed or repeated for one engine.</summary>
/// <param name="folder">Where the figures are kept.</param>
/// <param name="reusedEngines">The engines whose kept figures are taken, if there are any, instead of measuring again.</param>
internal sealed class Records(string folder, string[] reusedEngines)
{
    /// <summary>A part of a file name that changes with the text of any query.</summary>
    public static string Fingerprint(IEnumerable<Query> queries)
    {
        var texts = Encoding.UTF8.GetBytes(string.Concat(queries.Select(query => query.Text)));
        return Convert.ToHexStringLower(SHA256.HashData(texts).AsSpan(0, 6));
    }

    public T Take<T>(string benchmark, string engine, IEnumerable<Query> queries, Func<T> measure)
    {
        var file = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{benchmark}.{engine}.{Fingerprint(queries)}.json");
        if (reusedEngines.Contains(engine) && File.Exists(file))
        {
            Console.WriteLine($"The figures of {engine} for {benchmark} are those of {File.GetLastWriteTimeUtc(file):u}.\n");
            return JsonSerializer.Deserialize<T>(File.ReadAllText(file))!;
        }

        var figures = measure();
        File.WriteAllText(file + ".part", JsonSerializer.Serialize(figures));
        File.Move(file + ".part", file, overwrite: true);
        return figures;
    }
}
