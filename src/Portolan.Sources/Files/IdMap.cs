using Portolan.Graphs;

namespace Portolan.Sources.Files;

/// <summary>The ids in one table of another's terms, so that each term is looked up by its text only once.</summary>
/// <remarks>Calls may overlap: a race only looks a term up again.</remarks>
internal sealed class IdMap(TermTable from, TermTable to)
{
    private const int PageSize = 256;

    // A page is made when it is first needed, so a small request costs little in a large graph. It holds each id plus one.
    private readonly int[]?[] _pages = new int[(from.Count / PageSize) + 1][];

    public int this[int id]
    {
        get
        {
            ref var known = ref (_pages[id / PageSize] ??= new int[PageSize])[id % PageSize];
            return (known > 0 ? known : known = to.Intern(from[id]) + 1) - 1;
        }
    }
}
