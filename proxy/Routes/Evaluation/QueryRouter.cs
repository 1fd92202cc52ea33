using Portolan.Exploration.Functions;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Sparql;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>Decides whether the endpoint answers a query, or Portolan.</summary>
internal sealed class QueryRouter(
    EvaluationSettings settings,
    SourceSettings source,
    OperationCatalog catalog,
    EndpointFacts endpoint,
    MirroredPredicates mirrored
)
{
    private const string NothingKnown = "nothing in it is known to go wrong at this endpoint";
    private const string OwnPathSearch = "it calls the endpoint's own path search";

    /// <summary>Whether <see cref="RouteAsync"/> could choose Portolan. It costs a forwarded query next to nothing.</summary>
    public bool MayTakeOver(SparqlRequest request)
    {
        if (source.Upstreams.Count == 0 || request.Classification.UsesPortolan)
        {
            return true;
        }

        return settings.ModeFor(request.Evaluate) switch
        {
            EvaluationMode.Never => false,
            EvaluationMode.Always => true,
            _ when PathServiceParser.MayBeIn(request.Text) => true,
            _ => (endpoint.MayHaveWeaknesses || mirrored.Iris.Count > 0) && PathSigns.AreIn(request.Text),
        };
    }

    public async Task<Routing> RouteAsync(SparqlRequest request, CancellationToken cancellation)
    {
        if (source.Upstreams.Count == 0)
        {
            return new Routing(new ExtendedQuery(request.Text, catalog), "there is no endpoint");
        }

        var mode = settings.ModeFor(request.Evaluate);
        if (request.Classification.UsesPortolan && ExtendedQuery.CallsPortolan(request.Text))
        {
            var trust = mode == EvaluationMode.Always ? Trust.TriplePatterns : Trust.Everything;
            return new Routing(
                Prepare(await ParseAsync(request, cancellation), trust),
                "it calls Portolan's functions"
            );
        }

        if (mode == EvaluationMode.Never)
        {
            return Routing.ToEndpoint("evaluation is set to never");
        }

        if (await RoutePathSearchAsync(request, mode, cancellation) is { } pathSearch)
        {
            return pathSearch;
        }

        if (mode == EvaluationMode.Always)
        {
            return await TakeOverAsync(
                request,
                Trust.TriplePatterns,
                "evaluation is set to always",
                cancellation
            );
        }

        return MayTakeOver(request)
            ? await RouteByPathsAsync(request, cancellation)
            : Routing.ToEndpoint(NothingKnown);
    }

    /// <summary>Chooses Portolan, unless the query means something that only the endpoint knows.</summary>
    public async Task<Routing> TakeOverAsync(
        SparqlRequest request,
        Trust trust,
        string reason,
        CancellationToken cancellation
    )
    {
        if (request.HasResultParameters)
        {
            return Routing.ToEndpoint("a parameter of the engine's own shapes the result");
        }

        if (await endpoint.TryIdentifyAsync(request, cancellation) is not { } engine)
        {
            return Routing.ToEndpoint("the endpoint did not tell which engine it is");
        }

        if (PathSearchVendors(request).Contains(engine))
        {
            return Routing.ToEndpoint(OwnPathSearch);
        }

        QueryAlgebra query;
        try
        {
            query = await ParseAsync(request, cancellation);
        }
        catch (PortolanException error) when (error.Fault == Fault.BadRequest)
        {
            return Routing.ToEndpoint($"Portolan cannot parse it. {error.Message}");
        }

        return ObstacleIn(query) is { } obstacle
            ? Routing.ToEndpoint(obstacle)
            : new Routing(Prepare(query, trust), reason) { InPlaceOf = engine };
    }

    /// <summary>For <c>--complete-results</c>, which pages the endpoint's own answer and so may keep a vendor's syntax.</summary>
    public async Task<Routing> CompleteAsync(SparqlRequest request, CancellationToken cancellation) =>
        new(
            Prepare(await ParseAsync(request, cancellation), Trust.Everything),
            "the result is too large for one reply"
        );

    private static string? ObstacleIn(QueryAlgebra query)
    {
        if (query.Syntax.Prologue.MeaningfulPragma is { } pragma)
        {
            return $"the pragma {pragma} changes its meaning";
        }

        if (query.Deviation is { } deviation)
        {
            return $"it is not standard SPARQL 1.1: {deviation}";
        }

        // Virtuoso's aggregates look like any other of its procedures.
        var callsProcedure = query
            .Expressions.OfType<FunctionCall>()
            .Any(call => call.Iri?.StartsWith("sql:", StringComparison.Ordinal) == true);
        return callsProcedure ? "it calls a procedure of the engine's own" : null;
    }

    private HashSet<Engine> PathSearchVendors(SparqlRequest request) =>
        PathServiceParser.MayBeIn(request.Text)
            ? PathServiceParser.VendorsIn(request.Text, catalog.Settings.Prefixes)
            : [];

    /// <summary>Null for a query without GraphDB's or QLever's path search. Any other engine would take that for an address to call.</summary>
    private async Task<Routing?> RoutePathSearchAsync(
        SparqlRequest request,
        EvaluationMode mode,
        CancellationToken cancellation
    )
    {
        var vendors = PathSearchVendors(request);
        if (vendors.Count == 0)
        {
            return null;
        }

        if (await endpoint.TryIdentifyAsync(request, cancellation) is { } engine && vendors.Contains(engine))
        {
            return Routing.ToEndpoint(OwnPathSearch);
        }

        var trust = mode == EvaluationMode.Always ? Trust.TriplePatterns : Trust.Everything;
        return new Routing(
            Prepare(await ParseAsync(request, cancellation), trust),
            "it calls another engine's path search"
        );
    }

    private async Task<Routing> RouteByPathsAsync(SparqlRequest request, CancellationToken cancellation)
    {
        var routing = await TakeOverAsync(
            request,
            Trust.Everything,
            "its paths follow mirrored predicates",
            cancellation
        );
        if (routing is not { Query.Algebra: var query, InPlaceOf: { } engine })
        {
            return routing;
        }

        if (EngineTraits.Of(engine).FindWeakness(query) is { } weakness)
        {
            var gets = weakness.IsOccasional ? "can get" : "gets";
            return routing with
            {
                Reason = $"{engine} {gets} {weakness.Description} wrong",
                MayFallBack = weakness.IsOccasional,
            };
        }

        return query.Paths.Any(path => path.HasRepetition() && path.StaysWithin(mirrored.Iris))
            ? routing
            : Routing.ToEndpoint(NothingKnown);
    }

    private async Task<QueryAlgebra> ParseAsync(SparqlRequest request, CancellationToken cancellation)
    {
        var prefixes = await endpoint.WithPredefinedPrefixesAsync(
            request,
            catalog.Settings.Prefixes,
            cancellation
        );
        return QueryAlgebra.Of(request.Text, prefixes, readsTripleTerms: false);
    }

    private ExtendedQuery Prepare(QueryAlgebra query, Trust trust) =>
        new(query, catalog) { Trust = trust, Mirrored = mirrored.Iris };
}
