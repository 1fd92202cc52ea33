using System.Text;
using Portolan.Graphs;
using Portolan.Sources.Files;

namespace Portolan.UnitTests.Reading;

/// <summary>What a document gives: its statements as N-Quads, and the sentences that an operator would see.</summary>
internal sealed record Loaded(string[] Lines, string[] Warnings)
{
    public static Loaded From(string text, string name, ReadOptions? options = null) =>
        From(Encoding.UTF8.GetBytes(text), name, options);

    public static Loaded From(byte[] bytes, string name, ReadOptions? options = null)
    {
        var report = new LoadReport(mostListed: 100);
        options = (options ?? new ReadOptions()) with { Listener = report };
        var statements = RdfReader
            .Read(new MemoryStream(bytes), name, "http://base.example/", options)
            .ToList();
        var lines = RdfWriter
            .Write(statements, RdfSyntax.NQuads, Prefixes.None)
            .Select(line => line.TrimEnd());
        return new Loaded([.. lines], [.. report.Warnings()]);
    }
}
