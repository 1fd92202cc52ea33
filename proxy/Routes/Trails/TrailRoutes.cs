using System.Security.Cryptography;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Routes.Operations;
using Portolan.Proxy.Server.Access;

namespace Portolan.Proxy.Routes.Trails;

/// <summary>Answers the requests under <c>/trails</c>.</summary>
internal sealed class TrailRoutes(
    ITrailStore store,
    TrailSettings settings,
    SparqlGateway gateway,
    OperationRunner runner,
    OperationCatalog operations,
    TimeProvider clock
)
{
    private const int LongestQuery = 500;

    private readonly TrailAssociations _associations = new(operations.Find("associations")!);

    public async Task CreateAsync(HttpContext context)
    {
        var id = RandomNumberGenerator.GetHexString(32, lowercase: true);
        if (!await store.CreateAsync(id, Caller.Of(context).Identity))
        {
            throw new PortolanException(
                Fault.Unavailable,
                "There is no room for another trail (--max-trails, --trail-memory)."
            );
        }

        context.Response.StatusCode = StatusCodes.Status201Created;
        context.Response.Headers.Location = $"{context.Request.PathBase}/trails/{id}";
        await context.Response.WriteAsJsonAsync(new { id, endpoint = EndpointOf(context, id) });
    }

    public async Task DescribeAsync(HttpContext context)
    {
        var trail = await OpenAsync(context);
        var id = IdOf(context);
        var steps = trail.Steps.Select(step => new
        {
            step.Time,
            step.Query,
            step.Nodes,
        });
        await context.Response.WriteAsJsonAsync(
            new
            {
                id,
                endpoint = EndpointOf(context, id),
                steps,
            }
        );
    }

    public async Task DeleteAsync(HttpContext context)
    {
        await OpenAsync(context);
        await store.DeleteAsync(IdOf(context));
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    public async Task QueryAsync(HttpContext context)
    {
        await OpenAsync(context);
        await gateway.ServeAsync(context, async (request, reply) =>
            await RecordAsync(IdOf(context), request, reply)
        );
    }

    public async Task AssociateAsync(HttpContext context)
    {
        var given = await RequestParameters.ReadAsync(context.Request, _associations);
        var trail = await OpenAsync(context);
        var implied = TrailAssociations
            .ArgumentsOf(trail)
            .Where(pair => !given.Exists(own => own.Key == pair.Key));
        await runner.RespondAsync(context, _associations, [.. given, .. implied]);
    }

    private static string IdOf(HttpContext context) => (string)context.Request.RouteValues["id"]!;

    private static string EndpointOf(HttpContext context, string id) =>
        $"{context.Request.Scheme}://{context.Request.Host}{context.Request.PathBase}/trails/{id}/sparql";

    private async Task RecordAsync(string id, SparqlRequest request, Reply reply)
    {
        if (reply.Status != StatusCodes.Status200OK)
        {
            return;
        }

        var query = string.Concat(request.Text.EnumerateRunes().Take(LongestQuery));
        var nodes = TopNodes.Of(request, reply, settings.Nodes);
        await store.AppendAsync(id, new TrailStep(clock.GetUtcNow(), query, request.Dataset, nodes));
    }

    /// <summary>To other credentials, a trail looks like one that does not exist.</summary>
    private async Task<Trail> OpenAsync(HttpContext context)
    {
        var trail = await store.ReadAsync(IdOf(context));
        if (trail is null || trail.Owner != Caller.Of(context).Identity)
        {
            throw new PortolanException(
                Fault.NotFound,
                "There is no such trail. It may have expired: POST /trails opens another."
            );
        }

        return trail;
    }
}
