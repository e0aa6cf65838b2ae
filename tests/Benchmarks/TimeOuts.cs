using System.Globalization;

namespace GraphEndpoint.Benchmarks;

/// <summary>Remembers beside a peer's database which queries ran out of time, so that they are not waited for again.</summary>
internal sealed class TimeOuts(string engineFolder)
{
    /// <summary>The longest limit that the query has exceeded, or zero.</summary>
    public TimeSpan Exceeded(Query query) =>
        File.Exists(FileOf(query)) ? TimeSpan.Parse(File.ReadAllText(FileOf(query)), CultureInfo.InvariantCulture) : TimeSpan.Zero;

    public void Add(Query query, TimeSpan limit) => File.WriteAllText(FileOf(query), limit.ToString());

    private string FileOf(Query query) => Path.Combine(engineFolder, $"{query.Name}.{Records.Fingerprint([query])}.timed-out");
}
