using System.Globalization;
using Microsoft.Extensions.Logging;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sources.Dialects;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Sources.Catalog.Reading;

/// <param name="Rows">The cells of each row, as ids of <paramref name="Terms"/>.</param>
internal sealed record TermRows(List<int[]> Rows, TermTable Terms, bool IsWhole)
{
    public Term? At(int[] row, int column) => row[column] == IGraphSource.Unbound ? null : Terms[row[column]];

    public string TextAt(int[] row, int column) => At(row, column)?.Value ?? "";
}

/// <summary>Sends the queries of one build, one at a time, until its requests are spent.</summary>
/// <param name="mostRequests">Null for no limit.</param>
/// <param name="pause">Awaited before each request, so that users' requests come first.</param>
internal sealed partial class CatalogQueries(
    EndpointClient client,
    Engine engine,
    Visit visit,
    int? mostRequests,
    Func<Task> pause,
    ILogger logger
)
{
    // An engine may go on with a query that its client has given up on, so a bounded build gives up on only a few.
    private const int MostTimeouts = 3;

    private readonly ProvenQueries _proven = new(
        client,
        Dialect.Of(engine),
        new RowCap(int.MaxValue, TimeProvider.System)
    );
    private int _timeouts;

    public Engine Engine => engine;

    public Dataset Dataset => visit.Dataset;

    public bool KeepsBlankLabels => _proven.Dialect.KeepsBlankLabels;

    public string InOrder => _proven.Dialect.InOrder;

    /// <summary>The fewest rows at which the endpoint has cut a reply.</summary>
    public int? ObservedCap { get; private set; }

    /// <summary>Whether the last query that failed did so for its size, and a smaller one may succeed.</summary>
    public bool WasTooHeavy { get; private set; }

    public int RequestsLeft => (mostRequests ?? int.MaxValue) - visit.Budget.UpstreamRequests;

    public bool IsSpent => RequestsLeft <= 0 || (mostRequests is not null && _timeouts >= MostTimeouts);

    public QueryJournal Journal { get; set; } = QueryJournal.None;

    /// <summary>The prologue that leaves out the engine's own graphs.</summary>
    public string UserData { get; } = SystemGraphs.Prologue(engine, visit.Dataset);

    public static long Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? (long)number
            : 0;

    /// <summary>A pattern's solutions in the engine's own graphs. It needs an empty prologue.</summary>
    public string InSystemGraphs(string pattern) =>
        string.Join(
            " UNION ",
            SystemGraphs.Of(engine).Select(graph => $"{{ GRAPH <{graph}> {{ {pattern} }} }}")
        );

    /// <returns>Null if the endpoint cannot answer this query, or if the requests are spent.</returns>
    /// <exception cref="PortolanException">The endpoint is down, is throttling, or refuses the credentials.</exception>
    public Task<TermRows?> ReadAsync(Question question, string select) =>
        SendAsync(question.Prologue + select, async single =>
        {
            var page = await _proven.AskAsync(single, question, select, visit.Budget.Token);
            if (!page.Whole)
            {
                ObservedCap = Math.Min(ObservedCap ?? int.MaxValue, page.Rows.Count);
            }

            return new TermRows(page.Rows, single.Terms, page.Whole);
        });

    /// <summary>One reply as text, from the journal if it is there. It may be cut.</summary>
    /// <param name="columns">The variables of the select, separated by spaces and without question marks.</param>
    public async Task<TextRows?> AskAsync(string columns, string select, string? prologue = null)
    {
        var question = new Question(columns.Split(' '), _ => "")
        {
            Prologue = prologue ?? UserData,
            Literals = [],
        };
        if (Journal.TryRecall(question.Prologue + select, out var known))
        {
            return known;
        }

        if (await ReadAsync(question, select) is not { } reply)
        {
            return null;
        }

        var rows = reply.Rows.ConvertAll(row =>
            question.Variables.Select((_, column) => reply.TextAt(row, column)).ToArray()
        );
        var text = new TextRows(rows, reply.IsWhole);
        Journal.Record(question.Prologue + select, text);
        return text;
    }

    /// <summary>The value of a select that has one row of one number, or null if the endpoint cannot give it.</summary>
    /// <remarks>One row needs no proof that it is whole, which would have some engines count twice.</remarks>
    public async Task<long?> NumberAsync(string select, string? prologue = null)
    {
        var query = (prologue ?? UserData) + select;
        if (Journal.TryRecall(query, out var known))
        {
            return Number(known.Rows[0][0]);
        }

        var reply = await SendAsync(query, single => client.QueryAsync(single, query));
        if (reply?.Result is not TableResult { Rows: [[{ IsLiteral: true } number]] })
        {
            return null;
        }

        string[] row = [number.Value];
        Journal.Record(query, new TextRows([row], IsWhole: true));
        return Number(number.Value);
    }

    /// <summary>The solutions of a pattern, counted for each value of some variables. A cut reply is asked for again in parts.</summary>
    /// <param name="keys">The variables to group by, separated by spaces and without question marks.</param>
    /// <param name="distinct">A variable whose distinct values are counted too.</param>
    /// <returns>Rows of the keys and then the counts, or null if the endpoint cannot give them all.</returns>
    public async Task<List<string[]>?> CountByAsync(
        string keys,
        string pattern,
        int mostRows,
        string? distinct = null
    )
    {
        string[] variables = [.. keys.Split(' ').Select(key => "?" + key)];
        var grouped = string.Join(' ', variables);
        var columns = distinct is null ? $"{keys} n" : $"{keys} n m";
        var counts = distinct is null
            ? "(COUNT(*) AS ?n)"
            : $"(COUNT(*) AS ?n) (COUNT(DISTINCT ?{distinct}) AS ?m)";
        var select = $"SELECT {grouped} {counts} WHERE {{ {pattern} }} GROUP BY {grouped}";
        var first = await AskAsync(columns, $"{select} LIMIT {mostRows + 1L}");
        if (first is null || first.Rows.Count > mostRows)
        {
            return null;
        }

        if (first.IsWhole)
        {
            // Some engines answer a grouping of nothing with one row of nothing.
            return first.Rows.FindAll(row => row[0].Length > 0);
        }

        var total = await NumberAsync($"SELECT (COUNT(*) AS ?groups) WHERE {{ {{ {select} }} }}");
        if (total is null || total > mostRows)
        {
            return null;
        }

        var key = $"CONCAT({string.Join(", ", variables.Select(variable => $"STR({variable})"))})";
        var parts = (int)(total.Value * 5 / 4 / Math.Max(1, first.Rows.Count)) + 1;
        return parts > RequestsLeft
            ? null
            : await ReadPartsAsync(columns, select, key, HashRange.All.Split(parts));
    }

    private static bool IsAboutTheQuery(EndpointFailure failure) =>
        failure.Remedy == Remedy.Split || failure.UpstreamStatus is 400 or 422 or 500 or 501;

    private async Task<T?> SendAsync<T>(string query, Func<Visit, Task<T>> send)
        where T : class
    {
        if (IsSpent)
        {
            return null;
        }

        await pause();

        // A table of terms for each reply keeps the build's memory from growing with the store.
        var single = new Visit(visit.Budget)
        {
            Dataset = visit.Dataset,
            Credentials = visit.Credentials,
            Forwarded = visit.Forwarded,
            QueryTimeout = visit.QueryTimeout,
        };
        try
        {
            return await send(single);
        }
        catch (EndpointFailure failure) when (IsAboutTheQuery(failure))
        {
            LogRefusal(failure.Message);
            LogQuery(query);
            WasTooHeavy = failure.Remedy == Remedy.Split;
            _timeouts += failure.Fault == Fault.TimedOut ? 1 : 0;
            return null;
        }
    }

    private async Task<List<string[]>?> ReadPartsAsync(
        string columns,
        string select,
        string key,
        IEnumerable<HashRange> ranges
    )
    {
        var projection = "?" + columns.Replace(" ", " ?", StringComparison.Ordinal);
        var pending = new Stack<HashRange>(ranges);
        var rows = new List<string[]>();
        while (pending.TryPop(out var range))
        {
            var part = await AskAsync(
                columns,
                $"SELECT {projection} WHERE {{ {{ {select} }} {range.Filter(key)} }}"
            );
            if (part is { IsWhole: true })
            {
                rows.AddRange(part.Rows);
                continue;
            }

            if (part is null || !range.CanSplit)
            {
                return null;
            }

            foreach (var half in range.Split(2))
            {
                pending.Push(half);
            }
        }

        return rows;
    }

    [LoggerMessage(LogLevel.Information, "The catalogue does without one query, or asks for less. {Cause}")]
    private partial void LogRefusal(string cause);

    [LoggerMessage(LogLevel.Debug, "That query was: {Query}")]
    private partial void LogQuery(string query);
}
