using System.Collections;
using System.Numerics;
using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>A set of term ids at a bit each, whose memory is charged to a budget.</summary>
internal sealed class NodeSet(Budget budget) : IEnumerable<int>
{
    private ulong[] _words = [];

    public bool Contains(int node) => node >> 6 < _words.Length && (_words[node >> 6] & (1UL << node)) != 0;

    public bool Add(int node)
    {
        if (Contains(node))
        {
            return false;
        }

        if (node >> 6 >= _words.Length)
        {
            var length = Math.Max((node >> 6) + 1, _words.Length * 2);
            budget.Hold((length - _words.Length) * (long)sizeof(ulong));
            Array.Resize(ref _words, length);
        }

        _words[node >> 6] |= 1UL << node;
        return true;
    }

    public IEnumerator<int> GetEnumerator()
    {
        for (var index = 0; index < _words.Length; index++)
        {
            for (var word = _words[index]; word != 0; word &= word - 1)
            {
                yield return (index << 6) + BitOperations.TrailingZeroCount(word);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
