using System.Text.RegularExpressions;
using Lucene.Net.Analysis;
using Lucene.Net.Analysis.Ar;
using Lucene.Net.Analysis.Bg;
using Lucene.Net.Analysis.Ca;
using Lucene.Net.Analysis.Cz;
using Lucene.Net.Analysis.Da;
using Lucene.Net.Analysis.De;
using Lucene.Net.Analysis.El;
using Lucene.Net.Analysis.En;
using Lucene.Net.Analysis.Es;
using Lucene.Net.Analysis.Eu;
using Lucene.Net.Analysis.Fa;
using Lucene.Net.Analysis.Fi;
using Lucene.Net.Analysis.Fr;
using Lucene.Net.Analysis.Ga;
using Lucene.Net.Analysis.Gl;
using Lucene.Net.Analysis.Hi;
using Lucene.Net.Analysis.Hu;
using Lucene.Net.Analysis.Hy;
using Lucene.Net.Analysis.Id;
using Lucene.Net.Analysis.It;
using Lucene.Net.Analysis.Lv;
using Lucene.Net.Analysis.Nl;
using Lucene.Net.Analysis.No;
using Lucene.Net.Analysis.Pt;
using Lucene.Net.Analysis.Ro;
using Lucene.Net.Analysis.Ru;
using Lucene.Net.Analysis.Standard;
using Lucene.Net.Analysis.Sv;
using Lucene.Net.Analysis.TokenAttributes;
using Lucene.Net.Analysis.Tr;
using Lucene.Net.Analysis.Util;
using Lucene.Net.Util;

namespace Portolan.Exploration.Words;

/// <summary>How one language's text becomes stems, and which of its words say nothing.</summary>
internal sealed partial class Language(Analyzer analyzer, CharArraySet stopWords)
{
    private const LuceneVersion Version = LuceneVersion.LUCENE_48;

    // The analyzers keep stop words, because a phrase and the overlap ranking need them.
    private static readonly CharArraySet KeepAll = CharArraySet.Empty;

    private static readonly Language Unknown = new(new StandardAnalyzer(Version, KeepAll), KeepAll);

    private static readonly Dictionary<string, Lazy<Language>> Known = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ar"] = new(() => new(new ArabicAnalyzer(Version, KeepAll), ArabicAnalyzer.DefaultStopSet)),
        ["bg"] = new(() => new(new BulgarianAnalyzer(Version, KeepAll), BulgarianAnalyzer.DefaultStopSet)),
        ["ca"] = new(() => new(new CatalanAnalyzer(Version, KeepAll), CatalanAnalyzer.DefaultStopSet)),
        ["cs"] = new(() => new(new CzechAnalyzer(Version, KeepAll), CzechAnalyzer.DefaultStopSet)),
        ["da"] = new(() => new(new DanishAnalyzer(Version, KeepAll), DanishAnalyzer.DefaultStopSet)),
        ["de"] = new(() => new(new GermanAnalyzer(Version, KeepAll), GermanAnalyzer.DefaultStopSet)),
        ["el"] = new(() => new(new GreekAnalyzer(Version, KeepAll), GreekAnalyzer.DefaultStopSet)),
        ["en"] = new(() => new(new EnglishAnalyzer(Version, KeepAll), EnglishAnalyzer.DefaultStopSet)),
        ["es"] = new(() => new(new SpanishAnalyzer(Version, KeepAll), SpanishAnalyzer.DefaultStopSet)),
        ["eu"] = new(() => new(new BasqueAnalyzer(Version, KeepAll), BasqueAnalyzer.DefaultStopSet)),
        ["fa"] = new(() => new(new PersianAnalyzer(Version, KeepAll), PersianAnalyzer.DefaultStopSet)),
        ["fi"] = new(() => new(new FinnishAnalyzer(Version, KeepAll), FinnishAnalyzer.DefaultStopSet)),
        ["fr"] = new(() => new(new FrenchAnalyzer(Version, KeepAll), FrenchAnalyzer.DefaultStopSet)),
        ["ga"] = new(() => new(new IrishAnalyzer(Version, KeepAll), IrishAnalyzer.DefaultStopSet)),
        ["gl"] = new(() => new(new GalicianAnalyzer(Version, KeepAll), GalicianAnalyzer.DefaultStopSet)),
        ["hi"] = new(() => new(new HindiAnalyzer(Version, KeepAll), HindiAnalyzer.DefaultStopSet)),
        ["hu"] = new(() => new(new HungarianAnalyzer(Version, KeepAll), HungarianAnalyzer.DefaultStopSet)),
        ["hy"] = new(() => new(new ArmenianAnalyzer(Version, KeepAll), ArmenianAnalyzer.DefaultStopSet)),
        ["id"] = new(() => new(new IndonesianAnalyzer(Version, KeepAll), IndonesianAnalyzer.DefaultStopSet)),
        ["it"] = new(() => new(new ItalianAnalyzer(Version, KeepAll), ItalianAnalyzer.DefaultStopSet)),
        ["lv"] = new(() => new(new LatvianAnalyzer(Version, KeepAll), LatvianAnalyzer.DefaultStopSet)),
        ["nl"] = new(() => new(new DutchAnalyzer(Version, KeepAll), DutchAnalyzer.DefaultStopSet)),
        ["no"] = new(() => new(new NorwegianAnalyzer(Version, KeepAll), NorwegianAnalyzer.DefaultStopSet)),
        ["pt"] = new(() => new(new PortugueseAnalyzer(Version, KeepAll), PortugueseAnalyzer.DefaultStopSet)),
        ["ro"] = new(() => new(new RomanianAnalyzer(Version, KeepAll), RomanianAnalyzer.DefaultStopSet)),
        ["ru"] = new(() => new(new RussianAnalyzer(Version, KeepAll), RussianAnalyzer.DefaultStopSet)),
        ["sv"] = new(() => new(new SwedishAnalyzer(Version, KeepAll), SwedishAnalyzer.DefaultStopSet)),
        ["tr"] = new(() => new(new TurkishAnalyzer(Version, KeepAll), TurkishAnalyzer.DefaultStopSet)),
    };

    /// <summary>The language of a tag. One that Lucene has no analyzer for is split into words, and not stemmed.</summary>
    public static Language Of(string tag) =>
        tag.Split('-')[0] switch
        {
            "nb" or "nn" => Known["no"].Value,
            var primary => Known.TryGetValue(primary, out var language) ? language.Value : Unknown,
        };

    public bool IsStopWord(string word) => stopWords.Contains(word.ToLowerInvariant());

    /// <summary>The stems of the text, in order. Accents go first, so that both spellings of a word stem alike.</summary>
    public List<string> Stems(string text)
    {
        var stems = new List<string>();
        using var tokens = analyzer.GetTokenStream("", KeepSigns(Accents.Fold(text)));
        var stem = tokens.AddAttribute<ICharTermAttribute>();
        tokens.Reset();
        while (tokens.IncrementToken())
        {
            stems.Add(stem.ToString());
        }

        tokens.End();
        return stems;
    }

    /// <summary>
    /// Lucene's tokenizer drops signs, so those that end C++ and C# become two letters that hardly any text holds.
    /// </summary>
    private static string KeepSigns(string text) =>
        text.AsSpan().ContainsAny('+', '#')
            ? TrailingSigns()
                .Replace(text, signs => signs.Value.Replace('+', '\u01C2').Replace('#', '\u01C1'))
            : text;

    [GeneratedRegex(@"(?<=\p{L})(?:\+\+|[+#](?![\p{L}\p{N}]))")]
    private static partial Regex TrailingSigns();
}
