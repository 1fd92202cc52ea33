using Portolan.Graphs;

namespace Portolan.Conformance.RdfSyntaxes;

/// <summary>
/// The syntax suites of RDF 1.1 and 1.2. A valid file must give the right statements, and give them again after being
/// written in each syntax. An invalid one must be refused, or warned of, with a line.
/// </summary>
/// <remarks>The tests of canonical form count as tests of reading, since Portolan writes terms as they came.</remarks>
internal sealed class RdfSuite : ISuite
{
    private enum Outcome
    {
        Right,
        Refused,
        Warned,
        Failed,
    }

    public string Name => "rdf";

    public Task<bool> RunAsync(string checkout, IReadOnlyList<string> options)
    {
        var results = RdfManifest.TestsIn(checkout).Select(test => (Test: test, Outcome: Run(test))).ToList();
        Console.WriteLine(
            "| Suite | Valid | Read rightly | Invalid | Refused | Warned of |\n|---|---|---|---|---|---|"
        );
        foreach (var suite in results.GroupBy(result => result.Test.Suite))
        {
            PrintRow(suite.Key, [.. suite]);
        }

        PrintRow("all", results);
        return Task.FromResult(
            results.Count > 0 && results.TrueForAll(result => result.Outcome != Outcome.Failed)
        );
    }

    private static void PrintRow(string name, List<(RdfTest Test, Outcome Outcome)> results)
    {
        var valid = results.Count(result => result.Test.IsValid);
        var outcomes = results.ToLookup(result => result.Outcome);
        Console.WriteLine(
            $"| {name} | {valid} | {outcomes[Outcome.Right].Count()} | {results.Count - valid} "
                + $"| {outcomes[Outcome.Refused].Count()} | {outcomes[Outcome.Warned].Count()} |"
        );
    }

    private static Outcome Run(RdfTest test)
    {
        var listener = new Warnings();
        try
        {
            using var content = File.OpenRead(test.File);
            var statements = RdfReader
                .Read(content, test.File, test.BaseIri, new ReadOptions { Listener = listener })
                .ToList();
            if (test.IsValid)
            {
                listener.WithLine.ForEach(warning => Console.WriteLine($"note: {warning}"));
                return CheckValid(test, statements);
            }

            return listener.WithLine.Count > 0 ? Outcome.Warned : Fail(test, "It is read without a word.");
        }
        catch (PortolanException fault)
        {
            var namesLine = fault.Message.StartsWith($"{test.File}, line ", StringComparison.Ordinal);
            return !test.IsValid && namesLine ? Outcome.Refused : Fail(test, fault.Message);
        }
    }

    private static Outcome CheckValid(RdfTest test, List<Statement> statements)
    {
        if (test.Expected is { } expected && !Isomorphism.Holds(statements, RdfReader.ReadFile(expected)))
        {
            return Fail(test, "The statements differ from those expected.");
        }

        foreach (var syntax in Enum.GetValues<RdfSyntax>())
        {
            if (!SurvivesWriting(statements, syntax))
            {
                return Fail(test, $"The statements change when they are written as {syntax}.");
            }
        }

        return Outcome.Right;
    }

    private static bool SurvivesWriting(List<Statement> statements, RdfSyntax syntax)
    {
        var keepsGraphs = syntax is RdfSyntax.TriG or RdfSyntax.NQuads or RdfSyntax.JsonLd;
        var kept = keepsGraphs ? statements : statements.Select(each => each with { Graph = null });
        try
        {
            var text = string.Concat(RdfWriter.Write(statements, syntax, Prefixes.Common));
            return Isomorphism.Holds(kept, RdfReader.Parse(text));
        }
        catch (PortolanException refusal) when (refusal.Fault == Fault.NotAcceptable)
        {
            // RDF/XML cannot hold every graph, and says so.
            return syntax == RdfSyntax.RdfXml;
        }
    }

    private static Outcome Fail(RdfTest test, string reason)
    {
        Console.WriteLine($"FAILED {test.File}: {reason}");
        return Outcome.Failed;
    }

    private sealed class Warnings : IReadListener
    {
        public List<Remark> WithLine { get; } = [];

        public void Warned(Remark remark)
        {
            if (remark.Line > 0)
            {
                WithLine.Add(remark);
            }
        }

        public void SkippedLines(Remark fault, int firstLine, int lineCount) => WithLine.Add(fault);

        public void PassedOver(string file) { }

        public void DeclaredPrefix(string prefix, string iri) { }
    }
}
