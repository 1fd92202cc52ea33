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
        if (_inRequest.Find(id) is { } known)
        {
            return known;
        }

        var added = request.Intern(graph[id]);
        _inRequest.Set(id, added);
        _inGraph.Set(added, id);
        return added;
    }

    public int? InGraph(int id) => _inGraph.Find(id) ?? graph.Find(request[id]);

    /// <summary>Ids by id. A page is made when it is first needed, so a small request costs little in a large graph.</summary>
    private sealed class Pages
    {
        private const int Size = 4096;

        // Each id plus one, so that 0 is none.
        private int[]?[] _pages = [];

        public int? Find(int id)
        {
            var pages = _pages;
            if (id / Size >= pages.Length || pages[id / Size] is not { } page)
            {
                return null;
            }

            var held = page[id % Size];
            return held > 0 ? held - 1 : null;
        }

        public void Set(int id, int value)
        {
            var pages = _pages;
            if (id / Size >= pages.Length)
            {
                Array.Resize(ref pages, 2 * ((id / Size) + 1));
                _pages = pages;
            }

            var page = pages[id / Size] ??= new int[Size];
            page[id % Size] = value + 1;
        }
    }
}
