using Portolan.Exploration.Operations;
using Portolan.Exploration.Paths;
using Portolan.Exploration.Regions;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Exploration.Functions;

/// <summary><c>SERVICE pt:…</c> and the scalar functions, for one query.</summary>
internal sealed class PortolanExtensions(GraphView graph, Prefixes prefixes, OperationCatalog catalog)
    : IQueryExtensions
{
    // So many operations run side by side, and share their buckets.
    private const int AtOnce = 1000;

    private readonly Dictionary<PathService, PathServiceSearch> _pathSearches = new(
        ReferenceEqualityComparer.Instance
    );
    private int _answers;

    public bool Complete { get; private set; } = true;

    public bool HasReadNamedSource { get; private set; }

    private ExplorationSettings Settings => field ??= catalog.Settings.With(prefixes);

    public Task<Term?[]> CallAsync(FunctionCall call, List<int[]> arguments) =>
        new ScalarFunctions(graph, Settings).CallAsync(call, arguments);

    public async IAsyncEnumerable<MemoryGraph?> RunAsync(
        PortolanService service,
        IReadOnlyList<IReadOnlyList<TriplePattern>> calls
    )
    {
        foreach (var lot in calls.Chunk(AtOnce))
        {
            foreach (
                var answer in await Lockstep.RunAsync(graph, lot, (source, given) =>
                    TryRunAsync(source, service, given)
                )
            )
            {
                yield return answer;
            }
        }
    }

    public async Task<IEnumerable<int[]>?> SearchPathsAsync(
        PathService service,
        IReadOnlyList<GivenEnds> given
    )
    {
        try
        {
            if (!_pathSearches.TryGetValue(service, out var search))
            {
                search = new PathServiceSearch(graph, service);
                _pathSearches[service] = search;
            }

            return await search.RunAsync(given);
        }
        catch (PortolanException failure) when (service.Silent)
        {
            Complete &= failure.Fault is Fault.BadRequest;
            return null;
        }
    }

    private static KeyValuePair<string, string> Spell(TriplePattern given, IOperation operation)
    {
        var iri = (given.Predicate as Constant)?.Term.Value ?? "";
        var name = iri.StartsWith(Pt.Namespace, StringComparison.Ordinal) ? iri[Pt.Namespace.Length..] : null;
        if (name is null or "query" or "format")
        {
            throw PortolanException.BadRequest(
                "Each predicate of pt:args names a parameter, as pt:seed does. query and format have no place here."
            );
        }

        var value = ((Constant)given.Object).Term;
        var parameter = operation
            .Parameters.Concat(CommonParameters.All)
            .FirstOrDefault(declared => declared.Name == name);
        if (value.IsIri && parameter is { Kind: ParameterKind.Term } or Parameter<PathExpression>)
        {
            return new(name, $"<{value.Value}>");
        }

        return new(name, parameter is Parameter<Term> ? value.Id : value.Value);
    }

    private async Task<MemoryGraph?> TryRunAsync(
        IGraphSource source,
        PortolanService service,
        IReadOnlyList<TriplePattern> given
    )
    {
        try
        {
            var operation = OperationOf(service);
            return await RunAsync(
                source,
                new Arguments(operation, given.Select(argument => Spell(argument, operation)), Settings)
            );
        }
        catch (PortolanException failure) when (service.Silent)
        {
            // The standard hides the failure from the rows. The header still tells of one that another try might not meet.
            Complete &= failure.Fault is Fault.BadRequest;
            return null;
        }
    }

    private IOperation OperationOf(PortolanService service)
    {
        var names = catalog.All.Select(operation => operation.Name);
        return catalog.Find(service.Iri[Pt.Namespace.Length..])
            ?? throw PortolanException.BadRequest(
                $"There is no SERVICE <{service.Iri}>. The operations are: {string.Join(", ", names)}."
            );
    }

    private async Task<MemoryGraph> RunAsync(IGraphSource source, Arguments arguments)
    {
        HasReadNamedSource |= arguments.Has(CommonParameters.Source);
        using var budget = graph.Budget.Part(CommonParameters.LimitsOf(arguments));
        var dataset = CommonParameters.DatasetOf(arguments);
        var visit = graph.Visit.With(budget, dataset.IsDefault ? null : dataset);
        var answer = await OperationCatalog.RunAsync(
            arguments,
            CommonParameters.OpenView(arguments, source, visit)
        );
        Complete &= answer.Complete;

        // The blank nodes that an answer makes up must differ from those of every other answer.
        var number = ++_answers;
        var statements = answer.Statements(arguments.Get(CommonParameters.Meta));
        return new MemoryGraph(
            statements.Select(each => each with { Subject = Own(each.Subject), Target = Own(each.Target) }),
            graph.Terms
        );

        Term Own(Term term) =>
            term is { IsBlank: true, Value: ['p', 't', '-', ..] }
                ? Term.Blank($"{term.Value}-{number}")
                : term;
    }
}
