using Portolan.Graphs;

namespace Portolan.Exploration.Paths;

/// <summary>The path that a depth-first search of a corridor is on, with the steps that it has yet to try from each place.</summary>
internal sealed class CorridorTrail(Corridor corridor, Budget budget)
{
    private readonly bool[] _isVisited = new bool[corridor.Nodes.Length];
    private readonly (int Place, int Tried)[] _trail = new (int, int)[Math.Max(1, corridor.MaxLength)];

    /// <summary>How many places it has. A step from the last makes a path of that many edges.</summary>
    public int Count { get; private set; }

    public int Last => _trail[Count - 1].Place;

    /// <summary>The position of the latest step in its row of <see cref="Corridor.Next"/>.</summary>
    public int Choice => _trail[Count - 1].Tried - 1;

    public void Push(int place)
    {
        _trail[Count] = (place, 0);
        _isVisited[corridor.Places[place].Order] = true;
        Count++;
    }

    /// <summary>Finds the next step that repeats no node and may end in time. It backs up from places that have none left.</summary>
    /// <returns>False once the trail is empty.</returns>
    public bool TryNextStep(int maxLength, out int next)
    {
        while (Count > 0)
        {
            ref var last = ref _trail[Count - 1];
            var choices = corridor.Next[last.Place];
            while (last.Tried < choices.Length)
            {
                next = choices[last.Tried++];
                var place = corridor.Places[next];
                if (Count + place.Remaining > maxLength)
                {
                    break;
                }

                if (!_isVisited[place.Order] || corridor.ClosesCycle(place))
                {
                    return true;
                }
            }

            budget.Token.ThrowIfCancellationRequested();
            _isVisited[corridor.Places[last.Place].Order] = false;
            Count--;
        }

        next = 0;
        return false;
    }
}
