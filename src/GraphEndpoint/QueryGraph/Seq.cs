using System.Collections;
using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph;

/// <summary>An immutable list that compares by content, so that records holding one do too.</summary>
[CollectionBuilder(typeof(Seq), nameof(Seq.Create))]
internal readonly struct Seq<T>(T[] items) : IReadOnlyList<T>, IEquatable<Seq<T>>
{
    private readonly T[]? items = items;

    public int Count => Span.Length;

    public bool IsEmpty => Count == 0;

    public ReadOnlySpan<T> Span => items;

    public T this[int index] => Span[index];

    public static bool operator ==(Seq<T> left, Seq<T> right) => left.Equals(right);

    public static bool operator !=(Seq<T> left, Seq<T> right) => !left.Equals(right);

    public Seq<T> SetItem(int index, T item) => Splice(index, [item]);

    public Seq<T> RemoveAt(int index) => Splice(index, []);

    /// <summary>Puts any number of items in the place of one.</summary>
    public Seq<T> Splice(int index, ReadOnlySpan<T> replacement) => new([.. Span[..index], .. replacement, .. Span[(index + 1)..]]);

    public Seq<TResult> Map<TResult>(Converter<T, TResult> map) => items is null ? default : new(Array.ConvertAll(items, map));

    public Seq<T> Keep(Predicate<T> test) => items is null ? default : new(Array.FindAll(items, test));

    public int FindIndex(Predicate<T> test) => items is null ? -1 : Array.FindIndex(items, test);

    public bool Equals(Seq<T> other) => items == other.items || Span.SequenceEqual(other.Span, EqualityComparer<T>.Default);

    public override bool Equals(object? obj) => obj is Seq<T> other && Equals(other);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        foreach (var item in Span)
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }

    public override string ToString() => $"[{string.Join(", ", this)}]";

    public ArraySegment<T>.Enumerator GetEnumerator() => new ArraySegment<T>(items ?? []).GetEnumerator();

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => ((IEnumerable<T>)(items ?? [])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => (items ?? []).GetEnumerator();
}

internal static class Seq
{
    public static Seq<T> Create<T>(ReadOnlySpan<T> items) => new(items.ToArray());

    public static Seq<T> ToSeq<T>(this IEnumerable<T> items) => new([.. items]);
}
