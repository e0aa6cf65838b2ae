using System.Collections;
using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph;

/// <summary>An immutable set of variables in index order, with <c>|</c>, <c>&amp;</c> and <c>-</c> as set operators.</summary>
[CollectionBuilder(typeof(VariableSet), nameof(Create))]
internal readonly struct VariableSet : IReadOnlyList<Variable>, IEquatable<VariableSet>
{
    private readonly Variable[]? sorted;

    private VariableSet(Variable[] sorted) => this.sorted = sorted;

    public int Count => Items.Length;

    public bool IsEmpty => Count == 0;

    private Variable[] Items => sorted ?? [];

    public Variable this[int index] => Items[index];

    public static bool operator ==(VariableSet left, VariableSet right) => left.Equals(right);

    public static bool operator !=(VariableSet left, VariableSet right) => !left.Equals(right);

    public static VariableSet operator |(VariableSet left, VariableSet right)
    {
        if (right.IsSubsetOf(left))
        {
            return left;
        }

        return left.IsEmpty ? right : Merge(left.Items, (right - left).Items);
    }

    public static VariableSet operator &(VariableSet left, VariableSet right) =>
        left.Count <= right.Count ? left.Keep(right, contained: true) : right.Keep(left, contained: true);

    public static VariableSet operator -(VariableSet left, VariableSet right) => left.Keep(right, contained: false);

    public static VariableSet Create(ReadOnlySpan<Variable> variables) => FromUnsorted(variables.ToArray());

    public static VariableSet Of(IEnumerable<Variable> variables) => FromUnsorted([.. variables]);

    public static VariableSet UnionOf<T>(Seq<T> items, Func<T, VariableSet> variablesOf)
    {
        if (items.Count == 1)
        {
            return variablesOf(items[0]);
        }

        var all = new List<Variable>();
        foreach (var item in items)
        {
            all.AddRange(variablesOf(item).Items);
        }

        return FromUnsorted([.. all]);
    }

    public bool Contains(Variable variable) => IndexOf(variable) >= 0;

    public int IndexOf(Variable variable)
    {
        var items = Items;
        int low = 0, high = items.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (items[middle].Index < variable.Index)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low < items.Length && items[low].Index == variable.Index ? low : -1;
    }

    public VariableSet With(Variable variable) => Contains(variable) ? this : Merge(Items, [variable]);

    public VariableSet Without(Variable variable) => Contains(variable) ? this - new VariableSet([variable]) : this;

    public bool IsSubsetOf(VariableSet other) => Count <= other.Count && CountIn(other) == Count;

    public bool Overlaps(VariableSet other) => (Count <= other.Count ? CountIn(other) : other.CountIn(this)) > 0;

    public bool Equals(VariableSet other) => Count == other.Count && IsSubsetOf(other);

    public override bool Equals(object? obj) => obj is VariableSet other && Equals(other);

    public override int GetHashCode() => new Seq<Variable>(Items).GetHashCode();

    public override string ToString() => string.Join(" ", this);

    public ArraySegment<Variable>.Enumerator GetEnumerator() => new ArraySegment<Variable>(Items).GetEnumerator();

    IEnumerator<Variable> IEnumerable<Variable>.GetEnumerator() => ((IEnumerable<Variable>)Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => Items.GetEnumerator();

    private static VariableSet FromUnsorted(Variable[] items)
    {
        items.AsSpan().Sort(static (left, right) => left.Index - right.Index);
        var count = 0;
        foreach (var item in items)
        {
            if (count == 0 || items[count - 1].Index != item.Index)
            {
                items[count++] = item;
            }
        }

        return new(count == items.Length ? items : items[..count]);
    }

    /// <summary>Merges two sorted arrays that share no variable.</summary>
    private static VariableSet Merge(Variable[] left, Variable[] right)
    {
        var merged = new Variable[left.Length + right.Length];
        int fromLeft = 0, fromRight = 0;
        for (var next = 0; next < merged.Length; next++)
        {
            var takeLeft = fromRight == right.Length || (fromLeft < left.Length && left[fromLeft].Index < right[fromRight].Index);
            merged[next] = takeLeft ? left[fromLeft++] : right[fromRight++];
        }

        return new(merged);
    }

    private int CountIn(VariableSet other)
    {
        var count = 0;
        foreach (var variable in Items)
        {
            count += other.Contains(variable) ? 1 : 0;
        }

        return count;
    }

    private VariableSet Keep(VariableSet other, bool contained)
    {
        var count = contained ? CountIn(other) : Count - CountIn(other);
        if (count == Count || count == 0)
        {
            return count == 0 ? default : this;
        }

        var kept = new Variable[count];
        var next = 0;
        foreach (var variable in Items)
        {
            if (other.Contains(variable) == contained)
            {
                kept[next++] = variable;
            }
        }

        return new(kept);
    }
}
