using GraphEndpoint.Terms;
using static System.FormattableString;

namespace GraphEndpoint.Planning;

/// <summary>The memory that one query may hold. Whatever grows with the data takes a <see cref="Lease"/> on it.</summary>
/// <remarks>The query's threads share it, but each lease is for one of them at a time.</remarks>
internal sealed class QueryMemory(long limit)
{
    public const long DefaultLimit = 1L << 30;

    private readonly Lock counting = new();
    private long held;

    public long Limit { get; } = limit;

    /// <summary>The most that was held at once.</summary>
    public long Peak { get; private set; }

    /// <param name="purpose">What a refusal calls the holder, such as "a hash join".</param>
    public Lease Open(string purpose) => new(this, purpose);

    public sealed class Lease(QueryMemory memory, string purpose) : IDisposable
    {
        private long bytes;

        /// <summary>
        /// For a holder that can go to disk instead. Together those get half, which leaves room for their arrays to double
        /// and for the holders that cannot; each gets a little in any case, so that it makes progress.
        /// </summary>
        public bool TryHold(long total)
        {
            if (total > bytes && total > memory.Limit / 64 && memory.held - bytes + total > memory.Limit / 2)
            {
                return false;
            }

            Set(total);
            return true;
        }

        /// <exception cref="QueryException">The query would hold more than its limit.</exception>
        public void Hold(long total)
        {
            if (total > bytes && memory.held - bytes + total > memory.Limit)
            {
                throw new QueryException(
                    Invariant($"the query needs more than its {memory.Limit / (double)(1 << 20):0.##}MB of memory for {purpose}; ")
                    + "make it more selective, or raise --memory-limit");
            }

            Set(total);
        }

        public void HoldMore(long more) => Hold(bytes + more);

        public void HoldAtLeast(long total) => Hold(Math.Max(bytes, total));

        public void Dispose() => Set(0);

        private void Set(long total)
        {
            if (total == bytes)
            {
                return;
            }

            lock (memory.counting)
            {
                memory.held += total - bytes;
                memory.Peak = Math.Max(memory.Peak, memory.held);
                bytes = total;
            }
        }
    }
}
