using System.Buffers;
using Microsoft.AspNetCore.Http.Features;
using Portolan.Graphs;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>
/// Counts what requests bring against the memory that explorations share, before that memory is used: first a body's
/// bytes, then the tokens that parsing will make of it. What a request holds is given back when it ends.
/// </summary>
internal sealed class RequestMemory(MemoryAllowance allowance)
{
    // A small request passes even while explorations hold the whole budget.
    private const int FreeBytes = 64 * 1024;

    // The bytes themselves, their text in UTF-16, and the copies that decoding and forwarding make.
    private const int CostOfByte = 8;

    // A token, and the term and the row or triple that it becomes.
    private const int CostOfToken = 128;

    private const int Piece = 16 * 1024;

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t\r\n,;|+*=&!()[]{}");

    public static RequestMemory Of(HttpContext context) =>
        context.RequestServices.GetRequiredService<RequestMemory>();

    /// <exception cref="PortolanException">There is no room for the body.</exception>
    public async Task<byte[]> ReadBodyAsync(HttpContext context)
    {
        var request = context.Request;
        var limit = context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize;
        if (request.ContentLength is not { } length || length > limit)
        {
            // Kestrel refuses a body past the limit as it is read.
            return await ReadPiecesAsync(context);
        }

        if (length > FreeBytes)
        {
            Hold(context, length * CostOfByte);
        }

        var body = new byte[length];
        await request.Body.ReadExactlyAsync(body, context.RequestAborted);
        return body;
    }

    /// <summary>Makes room for parsing the texts, whose cost follows their tokens and not their length.</summary>
    /// <exception cref="PortolanException">There is none.</exception>
    public void ReserveForParsing(HttpContext context, params ReadOnlySpan<string> texts)
    {
        long length = 0;
        foreach (var text in texts)
        {
            length += text.Length;
        }

        if (length <= FreeBytes)
        {
            return;
        }

        long tokens = 0;
        foreach (var text in texts)
        {
            tokens += EstimateTokens(text);
        }

        HoldTokens(context, tokens);
    }

    /// <summary>Makes room for the fields of a form, of which a dense one has millions.</summary>
    public void ReserveForFields(HttpContext context, ReadOnlySpan<byte> form)
    {
        if (form.Length > FreeBytes)
        {
            HoldTokens(context, form.Count((byte)'&'));
        }
    }

    /// <summary>Counts words and opening brackets, which serves for SPARQL, Turtle, JSON and forms alike.</summary>
    private static long EstimateTokens(ReadOnlySpan<char> text)
    {
        long tokens = text.Count('(') + text.Count('[') + text.Count('{');
        var inWord = false;
        foreach (var next in text)
        {
            var isSeparator = Separators.Contains(next);
            if (!isSeparator && !inWord)
            {
                tokens++;
            }

            inWord = !isSeparator;
        }

        return tokens;
    }

    private async Task<byte[]> ReadPiecesAsync(HttpContext context)
    {
        var body = new ArrayBufferWriter<byte>();
        long paidFor = FreeBytes;
        while (true)
        {
            var count = await context.Request.Body.ReadAsync(body.GetMemory(Piece), context.RequestAborted);
            if (count == 0)
            {
                return body.WrittenSpan.ToArray();
            }

            body.Advance(count);
            if (body.WrittenCount > paidFor)
            {
                Hold(context, (body.WrittenCount - paidFor) * CostOfByte);
                paidFor = body.WrittenCount;
            }
        }
    }

    private Holding HoldingOf(HttpContext context)
    {
        if (context.Features.Get<Holding>() is { } known)
        {
            return known;
        }

        var holding = new Holding(allowance);
        context.Features.Set(holding);
        context.Response.RegisterForDispose(holding);
        return holding;
    }

    /// <summary>A body is parsed in stages, first into parameters and then each of those, and the largest stage counts.</summary>
    private void HoldTokens(HttpContext context, long tokens)
    {
        var holding = HoldingOf(context);
        if (tokens > holding.Tokens)
        {
            Hold(context, (tokens - holding.Tokens) * CostOfToken);
            holding.Tokens = tokens;
        }
    }

    private void Hold(HttpContext context, long bytes)
    {
        var holding = HoldingOf(context);
        if (allowance.TryTake(bytes))
        {
            holding.Bytes += bytes;
            return;
        }

        var needed = holding.Bytes + bytes;
        holding.Dispose();
        var advice = needed > allowance.Capacity ? "Send a smaller one." : "Other requests are using it.";
        throw new PortolanException(
            Fault.Unavailable,
            $"The request needs about {(needed >> 20) + 1} MB of memory, of the {allowance.Capacity >> 20} MB that "
                + $"requests share (--exploration-memory). {advice}"
        )
        {
            RetryAfter = TimeSpan.FromSeconds(2),
        };
    }

    private sealed class Holding(MemoryAllowance allowance) : IDisposable
    {
        public long Bytes { get; set; }

        public long Tokens { get; set; }

        public void Dispose()
        {
            allowance.Return(Bytes);
            Bytes = 0;
        }
    }
}
