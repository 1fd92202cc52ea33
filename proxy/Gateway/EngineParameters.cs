using System.Collections.Frozen;

namespace Portolan.Proxy.Gateway;

/// <summary>What a parameter beside the query does, by the engines' manuals.</summary>
internal enum ParameterRole
{
    Unknown,

    /// <summary>It chooses the data that the query sees, so every query made on the client's behalf needs it.</summary>
    SelectsData,

    /// <summary>It chooses the format, a time limit or diagnostics, and leaves the solutions as they are.</summary>
    Presents,

    /// <summary>It binds, slices or replaces the solutions of this one query.</summary>
    ShapesResult,

    /// <summary>It changes the store or the server.</summary>
    Administers,
}

/// <summary>The parameters that engines take beside a query. Some servers ignore the case of a name.</summary>
internal static class EngineParameters
{
    private static readonly string[] SelectingData =
    [
        "default-graph-uri",
        "named-graph-uri",
        // RDF4J and GraphDB
        "infer",
        "sameAs",
        // Blazegraph
        "includeInferred",
        "timestamp",
        // Stardog
        "reasoning",
        "schema",
        // AllegroGraph
        "context",
        "namedContext",
        // Oxigraph
        "union-default-graph",
        // MarkLogic
        "collection",
        "ruleset",
        "default-rulesets",
    ];

    private static readonly string[] Presenting =
    [
        "format",
        "output",
        "results",
        "callback",
        "jsonp",
        "timeout",
        "queryLn",
        // What jQuery adds to get past caches
        "_",
        // Fuseki
        "force-accept",
        "stylesheet",
        // Virtuoso, whose form sends the empty or harmless values of those that can write
        "debug",
        "signal_void",
        "signal_unconnected",
        "log_debug_info",
        "run",
        "CXML_redir_for_subjs",
        "CXML_redir_for_hrefs",
        "should-sponge",
        "get-login",
        "query-uri",
        "xslt-uri",
        "fname",
        "save",
        // Blazegraph
        "analytic",
        "maxQueryTimeMillis",
        "queryId",
        // QLever
        "action",
    ];

    private static readonly string[] ShapingResults =
    [
        "limit",
        "offset",
        "distinct",
        "maxrows",
        "send",
        "explain",
        "baseURI",
        "base",
    ];

    private static readonly string[] Administering =
    [
        // QLever
        "cmd",
        "access-token",
        "index-description",
        "text-description",
        "pinresult",
        "pinsubtrees",
        "pin-result",
        "pin-subresults",
        "pin-result-with-name",
        "pin-geo-index-on-var",
        "view-name",
        "always-multiply-unions",
        "default-query-timeout",
        "websocket-updates-enabled",
        "syntax-test-mode",
        "throw-on-unbound-variables",
        "sort-estimate-cancellation-factor",
        "query-planning-budget",
        "request-body-limit",
        // Blazegraph and Neptune
        "cancelQuery",
        "uri",
        "updatePost",
        "delete",
    ];

    // QLever's run-time settings come in families.
    private static readonly string[] AdministeringPrefixes =
    [
        "cache-",
        "lazy-",
        "group-by-",
        "service-",
        "use-binsearch-",
        "spatial-join-",
        "pin-",
    ];

    private static readonly FrozenDictionary<string, ParameterRole> Roles = ListRoles();

    public static ParameterRole RoleOf(string name)
    {
        if (Roles.TryGetValue(name, out var role))
        {
            return role;
        }

        // RDF4J, Stardog and Blazegraph bind the variable ?x by the parameter $x.
        if (name.StartsWith('$'))
        {
            return ParameterRole.ShapesResult;
        }

        var isSetting = Array.Exists(AdministeringPrefixes, prefix =>
            name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
        );
        return isSetting ? ParameterRole.Administers : ParameterRole.Unknown;
    }

    /// <summary>Whether the queries that Portolan makes for the client carry it. One that is not known may select data.</summary>
    public static bool GoesWithEveryQuery(string name) =>
        RoleOf(name) is ParameterRole.SelectsData or ParameterRole.Unknown;

    private static FrozenDictionary<string, ParameterRole> ListRoles()
    {
        Dictionary<string, ParameterRole> roles = [];
        Array.ForEach(SelectingData, name => roles.Add(name, ParameterRole.SelectsData));
        Array.ForEach(Presenting, name => roles.Add(name, ParameterRole.Presents));
        Array.ForEach(ShapingResults, name => roles.Add(name, ParameterRole.ShapesResult));
        Array.ForEach(Administering, name => roles.Add(name, ParameterRole.Administers));
        return roles.ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);
    }
}
