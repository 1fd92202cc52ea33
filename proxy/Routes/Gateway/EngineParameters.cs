using System.Collections.Frozen;

namespace Portolan.Proxy.Routes.Gateway;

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

    /// <summary>It names the graphs or statements that an update or a Graph Store request is about.</summary>
    NamesTarget,

    /// <summary>It changes the store or the server.</summary>
    Administers,
}

/// <summary>The parameters that engines take beside a query. Some servers ignore the case of a name.</summary>
internal static class EngineParameters
{
    private static readonly (ParameterRole Role, string Names)[] Documented =
    [
        // The SPARQL protocols, and what common clients add
        (ParameterRole.SelectsData, "default-graph-uri named-graph-uri"),
        (ParameterRole.NamesTarget, "query update using-graph-uri using-named-graph-uri graph default"),
        (ParameterRole.Presents, "format output results callback jsonp timeout _"),
        // Fuseki
        (ParameterRole.Presents, "force-accept stylesheet"),
        // Virtuoso. Its form sends the last six with values that do not write.
        (ParameterRole.Presents, "debug signal_void signal_unconnected log_debug_info run qtxt"),
        (ParameterRole.Presents, "CXML_redir_for_subjs CXML_redir_for_hrefs"),
        (ParameterRole.Presents, "should-sponge get-login query-uri xslt-uri fname save"),
        (ParameterRole.ShapesResult, "maxrows explain"),
        (ParameterRole.NamesTarget, "graph-uri"),
        (ParameterRole.Administers, "find"),
        // RDF4J and GraphDB
        (ParameterRole.SelectsData, "infer sameAs"),
        (ParameterRole.Presents, "queryLn"),
        (ParameterRole.ShapesResult, "limit offset distinct baseURI"),
        (ParameterRole.NamesTarget, "subj pred obj insert-graph-uri remove-graph-uri"),
        // Blazegraph and Neptune
        (ParameterRole.SelectsData, "includeInferred timestamp"),
        (ParameterRole.Presents, "analytic maxQueryTimeMillis queryId"),
        (ParameterRole.NamesTarget, "context-uri"),
        (ParameterRole.Administers, "cancelQuery updatePost"),
        // Stardog, AllegroGraph, Oxigraph and MarkLogic
        (ParameterRole.SelectsData, "reasoning schema context namedContext union-default-graph"),
        (ParameterRole.SelectsData, "collection ruleset default-rulesets"),
        (ParameterRole.ShapesResult, "base"),
        // QLever. A client's own access token is its credential.
        (ParameterRole.SelectsData, "access-token"),
        (ParameterRole.Presents, "action"),
        (ParameterRole.ShapesResult, "send cmd"),
        (ParameterRole.Administers, "index-description text-description pinresult pinsubtrees"),
        (ParameterRole.Administers, "always-multiply-unions cache-load-results cache-service-results"),
        (
            ParameterRole.Administers,
            "default-query-timeout division-by-zero-is-undef enable-distributive-union"
        ),
        (
            ParameterRole.Administers,
            "enable-prefilter-on-index-scans query-planning-budget request-body-limit"
        ),
        (
            ParameterRole.Administers,
            "small-index-scan-size-estimate-divisor sort-estimate-cancellation-factor"
        ),
        (ParameterRole.Administers, "strip-columns syntax-test-mode throw-on-unbound-variables"),
        (ParameterRole.Administers, "use-binsearch-transitive-path websocket-updates-enabled"),
        (ParameterRole.Administers, "zero-cost-estimate-for-cached-subtree"),
    ];

    // The rest of QLever's run-time settings come in families, which grow from release to release.
    private static readonly string[] SettingFamilies =
    [
        "cache-max-",
        "group-by-",
        "lazy-index-",
        "lazy-result-",
        "pin-",
        "service-max-",
        "spatial-join-",
    ];

    private static readonly FrozenDictionary<string, ParameterRole> Roles = Documented
        .SelectMany(row => row.Names.Split(' ').Select(name => KeyValuePair.Create(name, row.Role)))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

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

        var isSetting = Array.Exists(SettingFamilies, family =>
            name.StartsWith(family, StringComparison.OrdinalIgnoreCase)
        );
        return isSetting ? ParameterRole.Administers : ParameterRole.Unknown;
    }

    /// <summary>Whether the parameter, with this value, can change the store or the server.</summary>
    public static bool Writes(string name, string value) =>
        name.ToLowerInvariant() switch
        {
            "cmd" => value is not ("stats" or "cache-stats" or "get-settings" or "get-index-id"),
            "should-sponge" or "get-login" or "query-uri" or "xslt-uri" or "fname" => value.Length > 0,
            "save" => value is not ("" or "display"),
            _ => RoleOf(name) == ParameterRole.Administers,
        };

    /// <summary>Whether the queries that Portolan makes for the client carry it. One that is not known may select data.</summary>
    public static bool GoesWithEveryQuery(string name) =>
        RoleOf(name) is ParameterRole.SelectsData or ParameterRole.Unknown;

    /// <summary>Whether it asks for the answer as a script, which a page of any origin could load.</summary>
    public static bool AsksForScript(KeyValuePair<string, string> parameter) =>
        parameter.Value.Length > 0 && parameter.Key.ToLowerInvariant() is "callback" or "jsonp";
}
