using Portolan.Graphs;

namespace Portolan.Sources.Files;

/// <summary>Translates between a graph's ids and a request's, so that each term is looked up by its text only once.</summary>
/// <remarks>Calls may overlap: a race only looks a term up again.</remarks>
internal sealed class IdMap(TermTable graph, TermTable request)
{
    private readonly Pages _inRequest = new();
    private readonly Pages _inGraph = new();

    public int InRequest(int id)
    {
        if (_inRequest[id] is { } known)
        {
            return known;
        }

        var added = request.Intern(graph[id]);
        (_inRequest[id], _inGraph[added]) = (added, id);
        return added;
    }

    public int? InGraph(int id) => _inGraph[id] ?? graph.Find(request[id]);

    /// <summary>Ids by id. A page is made when it is first needed, so a small request costs little in a large graph.</summary>
    private sealed class Pages
    {
        private const int Size = 4096;

        // Each id plus one, so that 0 is none.
        private int[]?[] _pages = [];

        public int? this[int id]
        {
            get =>
                _pages is var pages
                && id / Size < pages.Length
                && pages[id / Size]?[id % Size] is > 0 and var held
                    ? held - 1
                    : null;
            set
            {
                var pages = _pages;
                if (id / Size >= pages.Length)
                {
                    Array.Resize(ref pages, 2 * ((id / Size) + 1));
                    _pages = pages;
                }

                (pages[id / Size] ??= new int[Size])[id % Size] = value + 1 ?? 0;
            }
        }
    }
}
