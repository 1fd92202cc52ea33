using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.PathSearch;

/// <summary>The options of QLever's path search.</summary>
internal static class QLeverSyntax
{
    /// <summary>Also the namespace of its options.</summary>
    public const string Service = "https://qlever.cs.uni-freiburg.de/pathSearch/";

    private static readonly Dictionary<string, PathAlgorithm> Algorithms = new()
    {
        ["allPaths"] = PathAlgorithm.AllPaths,
    };

    public static PathService Read(IReadOnlyList<TriplePattern> triples, Group? edges)
    {
        var options = new ServiceOptions(triples, Service, "pathSearch:");
        options.RequireOnly(
            "algorithm",
            "source",
            "target",
            "start",
            "end",
            "pathColumn",
            "edgeColumn",
            "edgeProperty",
            "cartesian",
            "numPathsPerTarget",
            "maxDepth"
        );
        var columns = new PathColumns(
            options.RequiredVariable("start"),
            options.RequiredVariable("end"),
            options.RequiredVariable("pathColumn"),
            options.RequiredVariable("edgeColumn")
        )
        {
            Exported = options.Variables("edgeProperty"),
        };
        var algorithm = options.Choice("algorithm", Algorithms);
        return new PathService(
            Engine.QLever,
            algorithm,
            EndsOf(options, "source"),
            EndsOf(options, "target"),
            columns
        )
        {
            Edges = edges
                ?? throw PortolanException.BadRequest(
                    "SERVICE pathSearch: needs the pattern of an edge, in braces after its options."
                ),
            IsPairwise = options.Flag("cartesian") == false,
            MaxLength = options.WholeNumber("maxDepth", minimum: 0),
            PathsPerPair = options.WholeNumber("numPathsPerTarget", minimum: 0),
        };
    }

    private static List<VarOrTerm> EndsOf(ServiceOptions options, string name)
    {
        var ends = options.All(name);
        if (ends.Count > 1 && ends.Exists(end => end is Variable))
        {
            throw options.Refusal(name, "takes one variable or some terms, and not both");
        }

        return ends;
    }
}
