using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Authorization;
using Portolan.Graphs;
using Portolan.Proxy.Transport;
using Portolan.Sources.Redis;

namespace Portolan.Proxy.Server.Access;

/// <summary>Finds out who is calling and holds them to their rate, on every route that is not marked anonymous.</summary>
internal sealed class AccessMiddleware(
    RequestDelegate next,
    AccessSettings settings,
    CredentialSettings upstream,
    OriginPolicy origins,
    Pacer pacer,
    TimeProvider clock
)
{
    private readonly Authenticator _authenticator = new(settings, clock);
    private readonly bool _passesAuthorization = !upstream.SetsAuthorization;

    private readonly Pace? _pace =
        settings.ClientRate > 0
            ? new Pace(
                settings.ClientRate,
                settings.ClientBurst ?? (int)Math.Ceiling(settings.ClientRate),
                Queues: false
            )
            : null;

    public async Task InvokeAsync(HttpContext context)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null)
        {
            var caller = Identify(context, await AuthenticateAsync(context));
            await PaceAsync(caller.Account);
            context.Features.Set(caller);
        }

        await next(context);
    }

    /// <summary>An IPv6 client has a whole /64 to pick addresses from.</summary>
    private static string AddressOf(HttpContext context) =>
        context.Connection.RemoteIpAddress switch
        {
            { IsIPv4MappedToIPv6: true } mapped => mapped.MapToIPv4().ToString(),
            { AddressFamily: AddressFamily.InterNetworkV6 } address => Convert.ToHexStringLower(
                address.GetAddressBytes(),
                0,
                8
            ),
            var address => (address ?? IPAddress.None).ToString(),
        };

    private async ValueTask<Grant?> AuthenticateAsync(HttpContext context)
    {
        try
        {
            return await _authenticator.AuthenticateAsync(context);
        }
        catch (PortolanException refusal) when (refusal.Fault == Fault.Unauthorized)
        {
            await PaceAsync(AddressOf(context));
            throw;
        }
    }

    private Caller Identify(HttpContext context, Grant? grant)
    {
        var passed = _passesAuthorization ? (string?)context.Request.Headers.Authorization : null;
        var isAnonymous = grant is null && passed is null;
        var identity = isAnonymous ? "" : Authenticator.Digest($"{grant?.Holder}\n{passed}");

        var hasRightToUpdate = settings.AllowUpdates && (grant?.MayUpdate ?? !settings.ChecksCredentials);
        var isFromForeignPage = origins.IsFromForeignPage(context.Request);

        // Credentials that only the endpoint can check cost nothing to invent, so they earn no rate of their own.
        var account = grant is null ? AddressOf(context) : Authenticator.Digest(grant.Holder)[..16];
        return new Caller(identity, hasRightToUpdate && !isFromForeignPage, passed)
        {
            Account = account,
            IsFromForeignPage = isFromForeignPage,
        };
    }

    private async ValueTask PaceAsync(string account)
    {
        if (_pace is not null && await pacer.TakeTurnAsync($"client:{account}", _pace) is { Ticks: > 0 } wait)
        {
            throw new PortolanException(
                Fault.TooManyRequests,
                $"A client may send {_pace.Rate} requests a second."
            )
            {
                RetryAfter = wait,
            };
        }
    }
}
