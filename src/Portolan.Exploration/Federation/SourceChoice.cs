using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;
using Portolan.Graphs.Federation;

namespace Portolan.Exploration.Federation;

/// <summary>An operation that counts inside the store, and so cannot read several sources as one or merge nodes.</summary>
internal interface ISingleSourceOperation : IOperation;

/// <summary>What the parameters <c>source</c> and <c>same-as</c> do to the graph that an operation reads.</summary>
internal static class SourceChoice
{
    /// <param name="main">What is read if the arguments name no source.</param>
    /// <exception cref="PortolanException">A source is unknown, or the operation cannot do what is asked.</exception>
    public static IGraphSource Open(Arguments arguments, IGraphSource main, Visit visit)
    {
        var chosen = arguments
            .All(CommonParameters.Source)
            .Distinct()
            .Select(name => Find(name, visit))
            .ToList();
        var mergesNodes = arguments.Get(CommonParameters.SameAs);
        if (arguments.Operation is ISingleSourceOperation)
        {
            RequireSingleSource(arguments.Operation, chosen, mergesNodes);
        }

        // The specification of a region is opened within a request, which may merge nodes by other rules.
        var unmerged = main is SameAsSource merged ? merged.Inner : main;
        var source = chosen switch
        {
            [] => unmerged,
            [var only] => only.Isolated,
            _ => new FederatedSource(chosen, visit.Budget),
        };
        if (!mergesNodes)
        {
            return source;
        }

        var rules = new SameAsRules(
            arguments.Settings.MaxSameAs,
            arguments.All(CommonParameters.Exclude),
            () => TermsOf(arguments)
        );
        return new SameAsSource(source, rules);
    }

    /// <summary>Where the request names two aliases of one node, puts the first in the place of the second.</summary>
    public static async Task MergeArgumentsAsync(Arguments arguments, GraphView graph)
    {
        if (graph.Source is not SameAsSource)
        {
            return;
        }

        var nodes = arguments.Declared.SelectMany(arguments.Values).OfType<Term>();
        await graph.Budget.AttemptAsync(async () =>
            arguments.ReplaceNodes(await graph.FindRepresentativesAsync(nodes))
        );
    }

    private static NamedSource Find(string name, Visit visit)
    {
        if (visit.Sources.FirstOrDefault(source => source.Name == name) is { } found)
        {
            return found;
        }

        string[] names = [.. visit.Sources.Select(source => source.Name)];
        var choices =
            names.Length == 0 ? "No source has a name here." : $"Expected {string.Join(" or ", names)}.";
        throw new PortolanException(
            Fault.BadRequest,
            $"source: There is no source named {TermSyntax.Quote(name)}. {choices}"
        )
        {
            Parameter = CommonParameters.Source.Name,
            Expected = names,
        };
    }

    private static void RequireSingleSource(IOperation operation, List<NamedSource> chosen, bool mergesNodes)
    {
        if (chosen.Count > 1)
        {
            throw Refusal(CommonParameters.Source, "cannot span several sources. Name one.");
        }

        if (mergesNodes)
        {
            throw Refusal(CommonParameters.SameAs, "cannot merge nodes.");
        }

        PortolanException Refusal(Parameter parameter, string consequence) =>
            new(
                Fault.BadRequest,
                $"{parameter.Name}: {operation.Name} counts inside one store, and {consequence}"
            )
            {
                Parameter = parameter.Name,
            };
    }

    /// <summary>The nodes and classes that the request names, under which its answer must know them.</summary>
    private static IEnumerable<Term> TermsOf(Arguments arguments) =>
        arguments.Operation.Parameters.SelectMany(parameter =>
            arguments.Values(parameter).SelectMany(value => TermsIn(parameter, value))
        );

    private static List<Term> TermsIn(Parameter parameter, object value) =>
        value switch
        {
            Term term => [term],
            string iri when parameter.Kind == ParameterKind.Term => [Term.Iri(iri)],
            PathExpression path => new ExpressionTerms(path).Classes,
            NodeTest test => new ExpressionTerms(new TestedPath(new WildcardPath(), test)).Classes,
            _ => [],
        };
}
