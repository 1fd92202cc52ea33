using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.PathSearch;

/// <summary>The options of GraphDB's graph path search.</summary>
internal static class GraphDbSyntax
{
    public const string Namespace = "http://www.ontotext.com/path#";
    public const string Service = Namespace + "search";

    private const int DefaultMaxLength = 8;
    private const int NoLimit = -1;

    private static readonly Dictionary<string, PathAlgorithm> Algorithms = new()
    {
        ["shortestPath"] = PathAlgorithm.ShortestPaths,
        ["allPaths"] = PathAlgorithm.AllPaths,
        ["distance"] = PathAlgorithm.Distance,
        ["cycle"] = PathAlgorithm.Cycles,
    };

    public static PathService Read(IReadOnlyList<TriplePattern> triples, Group? edges)
    {
        var options = new ServiceOptions(triples, Namespace, "path:");
        options.RequireOnly(
            "findPath",
            "sourceNode",
            "destinationNode",
            "startNode",
            "endNode",
            "propertyBinding",
            "resultBinding",
            "resultBindingIndex",
            "pathIndex",
            "distanceBinding",
            "exportBinding",
            "minPathLength",
            "maxPathLength",
            "bidirectional",
            "poolSize"
        );
        var algorithm = options.Choice("findPath", Algorithms);
        var maxLength = options.WholeNumber("maxPathLength", minimum: NoLimit) ?? DefaultMaxLength;
        var columns = ColumnsOf(options, algorithm, hasPattern: edges is not null);
        return new PathService(
            Engine.GraphDb,
            algorithm,
            EndOf(options, "sourceNode"),
            EndOf(options, "destinationNode"),
            columns
        )
        {
            Edges = edges,
            IsUndirected = options.Flag("bidirectional") ?? false,
            MinLength = Math.Max(1, options.WholeNumber("minPathLength", minimum: NoLimit) ?? 1),
            MaxLength = maxLength == NoLimit ? null : maxLength,
        };
    }

    private static VarOrTerm[] EndOf(ServiceOptions options, string name) =>
        options.One(name) is { } end ? [end] : [];

    private static PathColumns ColumnsOf(ServiceOptions options, PathAlgorithm algorithm, bool hasPattern)
    {
        var columns = new PathColumns(
            hasPattern ? options.RequiredVariable("startNode") : options.Variable("startNode"),
            hasPattern ? options.RequiredVariable("endNode") : options.Variable("endNode"),
            options.Variable("pathIndex"),
            options.Variable("resultBindingIndex")
        )
        {
            Predicate = options.Variable("propertyBinding"),
            Triple = options.Variable("resultBinding"),
            Distance = options.Variable("distanceBinding"),
            Exported = options.Variables("exportBinding"),
        };
        if (columns.Distance is not null && algorithm != PathAlgorithm.Distance)
        {
            throw options.Refusal("distanceBinding", "goes only with path:findPath path:distance");
        }

        if (columns.Exported.Count > 0 && !hasPattern)
        {
            throw options.Refusal("exportBinding", "needs a graph pattern, in a nested SERVICE");
        }

        if (columns.Triple is not null && hasPattern)
        {
            throw options.Refusal(
                "resultBinding",
                "is not supported with a graph pattern, whose edges are no triples. Use path:startNode, path:endNode and path:exportBinding"
            );
        }

        return columns;
    }
}
