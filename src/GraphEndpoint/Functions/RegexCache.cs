using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace GraphEndpoint.Functions;

/// <summary>The regular expressions used lately. They start interpreted, as compiling takes longer than most queries.</summary>
internal static class RegexCache
{
    /// <summary>Uses are counted in steps of so many, which keeps threads from contending for the count.</summary>
    public const int UsesInStep = 256;

    private const int StepsBeforeCompiling = 128;
    private const int MostEntries = 64;
    private const int LongestPattern = 1024;

    private static readonly ConcurrentDictionary<(string, string, bool), Entry> Entries = new();

    public static Entry Get((string Pattern, string Flags, bool HasRunAway) key, Func<Regex> build)
    {
        if (Entries.TryGetValue(key, out var entry))
        {
            return entry;
        }

        // The engine that cannot run away grows as it is used, so it is not kept beyond its query.
        if (key.HasRunAway || key.Pattern.Length + key.Flags.Length > LongestPattern)
        {
            return new(build(), mayCompile: false);
        }

        if (Entries.Count >= MostEntries)
        {
            Entries.Clear();
        }

        return Entries.GetOrAdd(key, new Entry(build(), mayCompile: true));
    }

    public sealed class Entry(Regex interpreted, bool mayCompile)
    {
        private volatile Regex regex = interpreted;
        private long steps;

        public Regex Regex => regex;

        public void CountStep()
        {
            if (Interlocked.Increment(ref steps) == StepsBeforeCompiling && mayCompile)
            {
                regex = new(regex.ToString(), regex.Options | RegexOptions.Compiled, regex.MatchTimeout);
            }
        }
    }
}
