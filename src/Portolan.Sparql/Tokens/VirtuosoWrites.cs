using System.Collections.Frozen;

namespace Portolan.Sparql;

/// <summary>
/// The ways in which a mere query can write to Virtuoso: by calling a procedure, or by having it fetch a graph.
/// </summary>
internal static class VirtuosoWrites
{
    // Any SQL procedure can be called from a query, so it is the harmless ones that are listed.
    private static readonly FrozenSet<string> ReadOnly = Names(
            "bif:",
            """
            contains xcontains search_excerpt spatial_contains spatial_intersects haversine_deg_km geometrytype
            st_point st_x st_y st_z st_m st_xmin st_xmax st_ymin st_ymax st_distance st_within st_contains st_intersects
            st_may_intersect st_may_contain st_astext st_geomfromtext st_srid st_setsrid st_get_bounding_box isgeometry
            length concat concatenate substring subseq left right lower upper lcase ucase initcap trim ltrim rtrim replace repeat
            space strstr strcasestr strchr strrchr strcontains starts_with ends_with locate position ascii chr sprintf
            sprintf_inverse split_and_decode regexp_match regexp_substr regexp_like regexp_instr regexp_replace regexp_parse
            charset_recode md5 encode_base64 decode_base64 levenshtein soundex atoi atof atod number
            abs sign mod ceiling floor round sqrt power exp log log10 pi sin cos tan cot asin acos atan atan2 degrees radians
            bit_and bit_or bit_xor bit_not bit_shift rnd rand uuid
            now getdate curdate curtime curdatetime curutcdatetime year quarter month monthname week dayofmonth dayofweek
            dayofyear dayname hour minute second timezone dateadd datediff datestring stringdate stringtime
            either coalesce ifnull isnull isnotnull isnumeric isinteger isfloat isdouble isstring isiri_id equ neq lt lte gt gte
            exists vector aref iri_id_num
            """
        )
        .Concat(
            Names(
                "sql:",
                """
                group_concat group_concat_distinct group_digest sample vector_agg bag_agg stddev stddev_pop stddev_samp var var_pop
                var_samp rnk_scale s_sum sum_rank best_langmatch
                """
            )
        )
        .ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    // These fetch documents into the store, route results to a procedure, or are pasted into the SQL as they stand.
    private static readonly string[] Pragmas =
    [
        "get:",
        "input:grab-",
        "output:route",
        "output:storage",
        "sql:table-option",
        "sql:select-option",
    ];

    private static readonly string[] Namespaces = ["bif", "sql"];

    public static bool IsPragma(string name) =>
        Array.Exists(Pragmas, start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    /// <summary>The procedure that the function's IRI names, unless it names none or one that only reads.</summary>
    /// <param name="trusted">More that only read. With null, not even the known ones are trusted.</param>
    public static string? FindProcedure(string iri, IReadOnlyCollection<string>? trusted)
    {
        var name = Array
            .ConvertAll(Namespaces, space => NameIn(space, iri))
            .FirstOrDefault(found => found is not null);
        if (name is null || trusted is null)
        {
            return name;
        }

        var onlyReads = ReadOnly.Contains(name) || trusted.Contains(name, StringComparer.OrdinalIgnoreCase);
        return onlyReads ? null : name;
    }

    private static string? NameIn(string space, string iri)
    {
        if (iri.StartsWith(space + ':', StringComparison.OrdinalIgnoreCase))
        {
            return iri;
        }

        // Later versions also know them as http://www.openlinksw.com/schemas/bif# and sql#.
        var start = iri.IndexOf(space + '#', StringComparison.OrdinalIgnoreCase);
        return start >= 0 && iri.Contains("openlinksw.com", StringComparison.OrdinalIgnoreCase)
            ? $"{space}:{iri[(start + space.Length + 1)..]}"
            : null;
    }

    private static IEnumerable<string> Names(string prefix, string names) =>
        names.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(name => prefix + name);
}
