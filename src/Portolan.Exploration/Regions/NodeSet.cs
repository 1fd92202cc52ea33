using System.Collections;
using System.Numerics;
using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>A set of term ids at a bit each, whose memory is charged to a budget.</summary>
internal sealed class NodeSet(Budget budget) : IEnumerable<int>
{
    private const int BitsPerWord = 64;

    private ulong[] _words = [];

    public bool Contains(int node) =>
        WordOf(node) < _words.Length && (_words[WordOf(node)] & BitOf(node)) != 0;

    public bool Add(int node)
    {
        if (Contains(node))
        {
            return false;
        }

        if (WordOf(node) >= _words.Length)
        {
            var length = Math.Max(WordOf(node) + 1, _words.Length * 2);
            budget.Hold((length - _words.Length) * (long)sizeof(ulong));
            Array.Resize(ref _words, length);
        }

        _words[WordOf(node)] |= BitOf(node);
        return true;
    }

    public IEnumerator<int> GetEnumerator()
    {
        for (var index = 0; index < _words.Length; index++)
        {
            for (var word = _words[index]; word != 0; word &= word - 1)
            {
                yield return (index * BitsPerWord) + BitOperations.TrailingZeroCount(word);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static int WordOf(int node) => (int)((uint)node / BitsPerWord);

    private static ulong BitOf(int node) => 1UL << (int)((uint)node % BitsPerWord);
}
