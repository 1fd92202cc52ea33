using System.Collections.Concurrent;
using Portolan.Exploration.Functions;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Sources.Caching;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>What must be known of the endpoint before a query can be evaluated in its place: its engine, and its prefixes.</summary>
internal sealed class EndpointFacts(
    EndpointClient client,
    QuerySettings limits,
    CacheSettings cache,
    TimeProvider clock
)
{
    private const int MostPrefixesPerQuery = 16;
    private const int MostRemembered = 1000;
    private const string LocalName = "x";

    private readonly ConcurrentDictionary<string, (string? Iri, DateTimeOffset Expires)> _prefixes = new();
    private volatile bool _isKnownSound;

    /// <summary>False once the engine is known, if it has no known weakness.</summary>
    public bool MayHaveWeaknesses => !_isKnownSound;

    /// <summary>Null if the endpoint does not answer. The client's own query then meets the same failure, and reports it.</summary>
    public async Task<Engine?> TryIdentifyAsync(SparqlRequest request, CancellationToken cancellation)
    {
        try
        {
            var engine = await AskAsync(request, visit => client.IdentifyAsync(visit).AsTask(), cancellation);
            _isKnownSound = EngineTraits.Of(engine).Weaknesses.Count == 0;
            return engine;
        }
        catch (PortolanException)
        {
            return null;
        }
    }

    /// <summary>Virtuoso and Blazegraph know prefixes that a query need not declare. Their meaning outranks Portolan's own.</summary>
    public async Task<Prefixes> WithPredefinedPrefixesAsync(
        SparqlRequest request,
        Prefixes known,
        CancellationToken cancellation
    )
    {
        var undeclared = UndeclaredIn(request.Text);
        if (
            undeclared.Count == 0
            || await TryIdentifyAsync(request, cancellation) is not (Engine.Virtuoso or Engine.Blazegraph)
        )
        {
            return known;
        }

        var namespaces = await Task.WhenAll(
            undeclared.Select(prefix => NamespaceOfAsync(prefix, request, cancellation))
        );
        foreach (var (prefix, iri) in undeclared.Zip(namespaces))
        {
            known = iri is null ? known : known.With(prefix, iri);
        }

        return known;
    }

    private static List<string> UndeclaredIn(string text)
    {
        var reader = new TokenReader(text, Prefixes.None);
        QueryParser.ReadPrologue(reader);
        HashSet<string> used = [];
        for (; !reader.AtEnd; reader.Index++)
        {
            if (reader.Kind == TokenKind.PrefixedName)
            {
                used.Add(reader.PeekText().Split(':')[0]);
            }
        }

        var undeclared = used.Except([.. reader.Prologue.Declared, "pt"]);
        return
        [
            .. undeclared
                .Where(prefix => prefix.All(next => char.IsAsciiLetterOrDigit(next) || next is '-' or '_'))
                .Take(MostPrefixesPerQuery),
        ];
    }

    private async Task<string?> NamespaceOfAsync(
        string prefix,
        SparqlRequest request,
        CancellationToken cancellation
    )
    {
        if (_prefixes.TryGetValue(prefix, out var remembered) && remembered.Expires > clock.GetUtcNow())
        {
            return remembered.Iri;
        }

        var iri = await AskNamespaceAsync(prefix, request, cancellation);
        if (_prefixes.Count >= MostRemembered)
        {
            _prefixes.Clear();
        }

        _prefixes[prefix] = (iri, clock.GetUtcNow().AddSeconds(cache.Ttl));
        return iri;
    }

    private async Task<string?> AskNamespaceAsync(
        string prefix,
        SparqlRequest request,
        CancellationToken cancellation
    )
    {
        try
        {
            var query = $"SELECT ?iri WHERE {{ BIND(STR({prefix}:{LocalName}) AS ?iri) }}";
            var reply = await AskAsync(request, visit => client.QueryAsync(visit, query), cancellation);
            return
                reply.Result is TableResult { Rows: [[{ } iri]] }
                && iri.Value.EndsWith(LocalName, StringComparison.Ordinal)
                ? iri.Value[..^LocalName.Length]
                : null;
        }
        catch (PortolanException refusal) when (refusal.UpstreamStatus is 400 or 500)
        {
            return null;
        }
    }

    private async Task<T> AskAsync<T>(
        SparqlRequest request,
        Func<Visit, Task<T>> ask,
        CancellationToken cancellation
    )
    {
        using var budget = new Budget(limits.Limits, clock, cancellation);
        var visit = new Visit(budget)
        {
            Credentials = request.Caller.UpstreamCredentials,
            Forwarded = request.Forwarded,
        };
        return await budget.EnforceAsync(() => ask(visit));
    }
}
