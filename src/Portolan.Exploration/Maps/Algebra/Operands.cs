using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

/// <summary>The maps that one operation of the algebra works on. The data is asked only about what they do not hold.</summary>
internal sealed class Operands
{
    private readonly Arguments _arguments;
    private readonly GraphView _graph;
    private readonly MapSettings _settings;
    private readonly List<MapAnswer> _maps;
    private readonly Dictionary<RegionSpecification, Region> _regions = [];

    private Operands(Arguments arguments, GraphView graph, MapSettings settings, List<MapAnswer> maps)
    {
        _arguments = arguments;
        _graph = graph;
        _settings = settings;
        _maps = maps;
        foreach (var map in maps)
        {
            if (map.Region is { } drawn)
            {
                _regions[map.Specifications[0]] = drawn;
            }
        }
    }

    public static Parameter<string> Parameter { get; } =
        Operations.Parameter.Document(
            "maps",
            "A saved map, or a specification: a JSON object of /map's parameters."
        ) with
        {
            Required = true,
            Repeats = true,
        };

    public IReadOnlyList<MapAnswer> Maps => _maps;

    private TermTable Terms => _graph.Terms;

    /// <param name="exactly">The number of maps that the operation takes, if it is fixed.</param>
    public static async Task<Operands> ReadAsync(
        Arguments arguments,
        GraphView graph,
        MapSettings settings,
        int? exactly = null
    )
    {
        var documents = arguments.All(Parameter);
        RequireCount(documents.Count, exactly, arguments.Operation, settings);
        var maps = new List<MapAnswer>();
        foreach (var (position, document) in documents.Index())
        {
            maps.Add(await new OperandReader(arguments, graph, settings, position + 1).ReadAsync(document));
        }

        var operands = new Operands(arguments, graph, settings, maps);
        if (maps.Count(map => map.Nodes.Any(node => graph.Terms[node].IsBlank)) > 1)
        {
            operands.RefuseSavedBlanks();
        }

        return operands;
    }

    /// <summary>The regions that the maps are of, as the data has them now.</summary>
    public async Task<Region[]> RegionsAsync(IEnumerable<MapAnswer> maps)
    {
        RefuseSavedBlanks();
        var specifications = maps.SelectMany(map => map.Specifications).Distinct().ToList();
        foreach (var specification in specifications.Except(_regions.Keys).ToList())
        {
            _regions[specification] = await specification.FindAsync(_arguments, _graph);
        }

        return [.. specifications.Select(specification => _regions[specification])];
    }

    public async Task<NavigationGraph> MergedRegionAsync(IEnumerable<MapAnswer> maps) =>
        NavigationGraph.Merge(Terms, [.. (await RegionsAsync(maps)).Select(NavigationGraph.Of)]);

    /// <summary>A map that was derived from some of the operands, with their specifications, marks and labels.</summary>
    public async Task<MapAnswer> AnswerAsync(NavigationGraph map, IReadOnlyList<MapAnswer> sources)
    {
        var answer = new MapAnswer(map, sources.SelectMany(source => source.Specifications), Terms)
        {
            Seeds = sources.SelectMany(source => source.Seeds).Where(map.Contains).ToHashSet(),
            Results = sources.SelectMany(source => source.Results).Where(map.Contains).ToHashSet(),
            Routes = _arguments.Get(MapOperation.Describe) ? await DescribeAsync(map, sources) : null,
            Note = map.Nodes.Count == 0 ? "No node is left." : null,
        };
        return Annotated(answer);
    }

    /// <summary>Passes on the maps' notes, and the labels of saved ones unless the request asks for the data's.</summary>
    public T Annotated<T>(T answer)
        where T : Answer
    {
        foreach (var (index, map) in _maps.Index().Where(map => map.Item.Note is not null))
        {
            answer.AddNote($"Map {index + 1}: {map.Note}");
        }

        if (_arguments.Get(CommonParameters.Labels))
        {
            return answer;
        }

        var nodes = answer.Nodes.ToHashSet();
        foreach (var (node, label) in _maps.SelectMany(map => map.Labels))
        {
            if (nodes.Contains(node))
            {
                answer.Labels.TryAdd(node, label);
            }
        }

        return answer;
    }

    private static void RequireCount(int count, int? exactly, IOperation operation, MapSettings settings)
    {
        var isAllowed = count <= settings.MaxOperands && (exactly is null || count == exactly);
        if (isAllowed)
        {
            return;
        }

        var allowed = exactly is null
            ? $"at most {settings.MaxOperands} (the limit max-maps)"
            : $"exactly {exactly}";
        var message = $"maps: {operation.Name} takes {allowed}, not {count}.";
        throw new PortolanException(Fault.BadRequest, message) { Parameter = Parameter.Name };
    }

    private async Task<Dictionary<(int From, int To), Route>> DescribeAsync(
        NavigationGraph map,
        IReadOnlyList<MapAnswer> sources
    )
    {
        var regions = await RegionsAsync(sources);
        var merged = await MergedRegionAsync(sources);
        var describer = new RouteDescriber(regions, merged, _arguments.Settings.PrintedPrefixes, _settings);
        return describer.Describe(map, _graph.Budget);
    }

    private void RefuseSavedBlanks()
    {
        var saved = _maps.Where(map => map.Region is null);
        if (saved.SelectMany(map => map.Nodes).Any(node => Terms[node].HasBlank))
        {
            const string Reason =
                "A saved map has blank nodes, which name nothing outside its file. Give its specification.";
            _graph.Budget.MarkIncomplete(new PortolanException(Fault.Inexact, Reason));
        }
    }
}
