namespace Portolan.Exploration.Maps;

/// <summary>Sequences of steps in a trie, so that each is one number and those that start alike share their start.</summary>
internal sealed class StepSequences
{
    public const int Empty = 0;

    private readonly List<(int Prefix, int LastStep)> _sequences = [default];
    private readonly Dictionary<(int Prefix, int LastStep), int> _numbers = [];

    public int Count => _sequences.Count;

    /// <summary>The sequence that is one step longer.</summary>
    public int Append(int sequence, int step)
    {
        if (!_numbers.TryGetValue((sequence, step), out var longer))
        {
            longer = _sequences.Count;
            _numbers[(sequence, step)] = longer;
            _sequences.Add((sequence, step));
        }

        return longer;
    }

    public int[] StepsOf(int sequence)
    {
        var steps = new Stack<int>();
        for (var rest = sequence; rest != Empty; rest = _sequences[rest].Prefix)
        {
            steps.Push(_sequences[rest].LastStep);
        }

        return [.. steps];
    }
}
