using System.Text.Json;
using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps.Algebra;

/// <summary>Turns one value of <c>maps</c> into a map: it reads a saved map, and draws a specification.</summary>
/// <param name="number">Its place among the values, from 1.</param>
internal sealed class OperandReader(Arguments arguments, GraphView graph, MapSettings settings, int number)
{
    private string Name => $"map {number}";

    /// <exception cref="PortolanException">The document is neither. The message says which of the maps it is.</exception>
    public async Task<MapAnswer> ReadAsync(string document)
    {
        try
        {
            return Documents.AsJson(document) switch
            {
                null => Restore(SavedMap.FromRdf(RdfReader.Parse(document))),
                { } json when json.TryGetProperty("nodes", out _) => Restore(SavedMap.FromJson(json)),
                { } json => await DrawAsync(json),
            };
        }
        catch (UnresolvedNameException unresolved)
        {
            var message = $"maps: {Name}: {unresolved.Message}";
            throw new UnresolvedNameException(message, unresolved.Candidates)
            {
                Parameter = Operands.Parameter.Name,
            };
        }
        catch (PortolanException fault) when (fault.Fault == Fault.BadRequest)
        {
            throw Refusal(fault.Message, fault);
        }
        catch (Exception fault)
            when (fault is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            throw Refusal($"It is not a whole map or specification. {fault.Message}", fault);
        }
    }

    private PortolanException Refusal(string reason, Exception cause) =>
        new(Fault.BadRequest, $"maps: {Name}: {reason}", cause) { Parameter = Operands.Parameter.Name };

    private async Task<MapAnswer> DrawAsync(JsonElement specification)
    {
        var operation = new MapOperation(settings);
        var (ownArguments, view) = RegionSpecification.Open(specification, operation, arguments, graph);
        await new TermResolver(view, ownArguments).ResolveAsync();
        arguments.Resolved.AddRange(ownArguments.Resolved);
        return await operation.DrawAsync(ownArguments, view);
    }

    private MapAnswer Restore(SavedMap saved)
    {
        if (!saved.Complete)
        {
            graph.Budget.MarkIncomplete(
                new PortolanException(Fault.Inexact, $"The saved {Name} is partial.")
            );
        }

        if (saved.Specifications.Count == 0)
        {
            throw PortolanException.BadRequest("It has no specification.");
        }

        var edges = saved.Edges.ConvertAll(edge => (IdOf(edge.From), IdOf(edge.To)));
        var navigation = new NavigationGraph(graph.Terms, saved.Nodes.Select(IdOf), edges);
        var seeds = saved.Specifications.SelectMany(specification => specification.Seeds(arguments, graph));
        var map = new MapAnswer(navigation, saved.Specifications, graph.Terms)
        {
            Seeds = seeds.Select(IdOf).ToHashSet(),
            Results = saved.Results.Select(IdOf).ToHashSet(),
        };
        foreach (var (node, label) in saved.Labels)
        {
            map.Labels[IdOf(node)] = label;
        }

        return map;
    }

    private int IdOf(Term term) => graph.Terms.Intern(term.Map(InOwnScope));

    /// <summary>The blank nodes of two files are different nodes, whatever their labels.</summary>
    private Term InOwnScope(Term term) => term.IsBlank ? Term.Blank($"pt-map{number}-{term.Value}") : term;
}
