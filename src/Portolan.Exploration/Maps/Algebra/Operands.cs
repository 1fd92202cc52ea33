using System.Text.Json;
using Portolan.Exploration.Names;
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
    private readonly List<MapAnswer> _maps = [];
    private readonly Dictionary<RegionSpecification, Region> _regions = [];
    private bool _hasSavedBlanks;

    private Operands(Arguments arguments, GraphView graph, MapSettings settings)
    {
        _arguments = arguments;
        _graph = graph;
        _settings = settings;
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

    public static async Task<Operands> ReadAsync(
        Arguments arguments,
        GraphView graph,
        MapSettings settings,
        int? exactly = null
    )
    {
        var documents = arguments.All(Parameter);
        if (documents.Count > settings.MaxOperands || documents.Count != (exactly ?? documents.Count))
        {
            var allowed = exactly is null
                ? $"at most {settings.MaxOperands} (the limit max-maps)"
                : $"exactly {exactly}";
            throw new PortolanException(
                Fault.BadRequest,
                $"maps: {arguments.Operation.Name} takes {allowed}, not {documents.Count}."
            )
            {
                Parameter = Parameter.Name,
            };
        }

        var operands = new Operands(arguments, graph, settings);
        foreach (var document in documents)
        {
            operands._maps.Add(await operands.OpenAsync(document));
        }

        if (operands._maps.Count(map => map.Nodes.Any(node => graph.Terms[node].IsBlank)) > 1)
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
        foreach (
            var specification in specifications.Where(specification => !_regions.ContainsKey(specification))
        )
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
        var describer = _arguments.Get(MapOperation.Describe)
            ? new RouteDescriber(
                await RegionsAsync(sources),
                await MergedRegionAsync(sources),
                _arguments.Settings.Prefixes,
                _settings
            )
            : null;
        return Annotated(
            new MapAnswer(map, sources.SelectMany(source => source.Specifications), Terms)
            {
                Seeds = sources.SelectMany(source => source.Seeds).Where(map.Contains).ToHashSet(),
                Results = sources.SelectMany(source => source.Results).Where(map.Contains).ToHashSet(),
                Routes = describer?.Describe(map, _graph.Budget),
                Note = map.Nodes.Count == 0 ? "No node is left." : null,
            }
        );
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

    private void RefuseSavedBlanks()
    {
        if (_hasSavedBlanks)
        {
            _graph.Budget.MarkIncomplete(
                new(
                    Fault.Inexact,
                    "A saved map has blank nodes, which name nothing outside its file. Give its specification."
                )
            );
        }
    }

    private async Task<MapAnswer> OpenAsync(string document)
    {
        var name = $"map {_maps.Count + 1}";
        try
        {
            return Documents.AsJson(document) switch
            {
                null => Adopt(SavedMap.FromRdf(RdfReader.Parse(document)), name),
                { } json when json.TryGetProperty("nodes", out _) => Adopt(SavedMap.FromJson(json), name),
                { } json => await DrawAsync(json),
            };
        }
        catch (UnresolvedNameException unresolved)
        {
            throw new UnresolvedNameException($"maps: {name}: {unresolved.Message}", unresolved.Candidates)
            {
                Parameter = Parameter.Name,
            };
        }
        catch (Exception fault)
            when (fault
                    is PortolanException { Fault: Fault.BadRequest }
                        or JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
            )
        {
            var message =
                fault is PortolanException
                    ? fault.Message
                    : $"It is not a whole map or specification. {fault.Message}";
            throw new PortolanException(Fault.BadRequest, $"maps: {name}: {message}", fault)
            {
                Parameter = Parameter.Name,
            };
        }
    }

    private async Task<MapAnswer> DrawAsync(JsonElement specification)
    {
        var operation = new MapOperation(_settings);
        var (arguments, view) = RegionSpecification.Open(specification, operation, _arguments, _graph);
        await new TermResolver(view, arguments).ResolveAsync();
        _arguments.Resolved.AddRange(arguments.Resolved);
        var map = await operation.DrawAsync(arguments, view);
        _regions[map.Specifications[0]] = map.Region!;
        return map;
    }

    private MapAnswer Adopt(SavedMap saved, string name)
    {
        if (!saved.Complete)
        {
            _graph.Budget.MarkIncomplete(new(Fault.Inexact, $"The saved {name} is partial."));
        }

        if (saved.Specifications.Count == 0)
        {
            throw PortolanException.BadRequest("It has no specification.");
        }

        _hasSavedBlanks |= saved.Nodes.Any(node => node.HasBlank);
        var graph = new NavigationGraph(
            Terms,
            saved.Nodes.Select(IdOf),
            [.. saved.Edges.Select(edge => (IdOf(edge.From), IdOf(edge.To)))]
        );
        var map = new MapAnswer(graph, saved.Specifications, Terms)
        {
            Seeds = saved
                .Specifications.SelectMany(specification => specification.Seeds(_arguments, _graph))
                .Select(IdOf)
                .ToHashSet(),
            Results = saved.Results.Select(IdOf).ToHashSet(),
        };
        foreach (var (node, label) in saved.Labels)
        {
            map.Labels[IdOf(node)] = label;
        }

        return map;

        int IdOf(Term term) => Terms.Intern(term.Map(Relabel));

        Term Relabel(Term term) => term.IsBlank ? Term.Blank($"pt-map{_maps.Count + 1}-{term.Value}") : term;
    }
}
