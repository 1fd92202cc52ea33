using System.Text.RegularExpressions;
using Newtonsoft.Json.Linq;

namespace Portolan.Graphs;

/// <summary>What the terms of schema.org need of a context, so that its documents load with no network.</summary>
internal static partial class SchemaOrgContext
{
    // Whichever scheme the context is named by, schema.org gives its terms this one.
    private const string Vocabulary = "http://schema.org/";

    // The properties whose text is a link.
    private const string Links = """
        acquireLicensePage actionableFeedbackPolicy afterMedia archivedAt associatedDisease beforeMedia
        benefitsSummaryUrl codeRepository colleague colorSwatch constraintProperty contentUrl
        correctionsPolicy discussionUrl diseasePreventionInfo diseaseSpreadStatistics diversityPolicy
        diversityStaffingReport documentation downloadUrl duringMedia embedUrl ethicsPolicy gameLocation
        gettingTestedInfo hasGS1DigitalLink hasMap hasMolecularFunction healthPlanMarketingUrl image inCodeSet
        inDefinedTermSet installUrl isBasedOn isBasedOnUrl isInvolvedInBiologicalProcess
        isLocatedInSubcellularLocation isPartOf labelDetails layoutImage license logo mainEntityOfPage map
        maps masthead merchantReturnLink missionCoveragePrioritiesPolicy newsUpdatesAndGuidelines
        noBylinesPolicy originalMediaLink paymentUrl prescribingInfo productReturnLink
        publicTransportClosuresInfo publishingPrinciples quarantineGuidelines relatedLink replyToUrl sameAs
        schoolClosuresInfo screenshot sdLicense season serviceUrl shippingSettingsLink significantLink
        significantLinks speakable target targetUrl thumbnailUrl tourBookingPage trackingUrl travelBans
        unnamedSourcesPolicy url usageInfo verificationFactCheckingPolicy webFeed
        """;

    // The properties whose text is a schema:Date.
    private const string Dates = """
        applicationStartDate auditDate availabilityEnds availabilityStarts birthDate commentTime dateCreated
        dateDeleted dateIssued dateModified datePosted datePublished dateRead dateVehicleFirstRegistered
        deathDate dissolutionDate endDate exceptDate expectedArrivalFrom expectedArrivalUntil expires
        foundingDate guidelineDate lastReviewed legislationDate legislationDateOfApplicability
        legislationDateVersion merchantReturnDays modelDate observationDate orderDate paymentDueDate
        previousStartDate priceValidUntil productionDate purchaseDate releaseDate scheduledPaymentDate
        scheduledTime sdDatePublished startDate uploadDate validFrom validThrough validUntil vehicleModelDate
        """;

    private static readonly Dictionary<string, string> Namespaces = new()
    {
        ["schema"] = Vocabulary,
        ["rdf"] = Rdf.Namespace,
        ["rdfs"] = Rdfs.Namespace,
        ["owl"] = Owl.Namespace,
        ["xsd"] = Xsd.Namespace,
        ["dc"] = "http://purl.org/dc/elements/1.1/",
        ["dct"] = "http://purl.org/dc/terms/",
        ["dcterms"] = "http://purl.org/dc/terms/",
        ["dcat"] = "http://www.w3.org/ns/dcat#",
        ["foaf"] = "http://xmlns.com/foaf/0.1/",
        ["gs1"] = "https://ref.gs1.org/voc/",
        ["org"] = "http://www.w3.org/ns/org#",
        ["prov"] = "http://www.w3.org/ns/prov#",
        ["skos"] = "http://www.w3.org/2004/02/skos/core#",
        ["time"] = "http://www.w3.org/2006/time#",
        ["vcard"] = "http://www.w3.org/2006/vcard/ns#",
        ["void"] = "http://rdfs.org/ns/void#",
    };

    public static bool IsNamedBy(string url) => Address().IsMatch(url);

    /// <param name="used">The keys of the document. The processor is slow to define terms, so it is given only these.</param>
    public static JObject Create(IReadOnlySet<string> used)
    {
        var context = new JObject
        {
            ["@vocab"] = Vocabulary,
            ["id"] = "@id",
            ["type"] = "@type",
            ["HTML"] = Rdf.Namespace + "HTML",
        };
        foreach (var (prefix, iri) in Namespaces)
        {
            context[prefix] = iri;
        }

        Coerce(context, Words(Links).Where(used.Contains), "@id");
        Coerce(context, Words(Dates).Where(used.Contains), Vocabulary + "Date");
        return new JObject { ["@context"] = context };
    }

    private static string[] Words(string text) =>
        text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static void Coerce(JObject context, IEnumerable<string> properties, string type)
    {
        foreach (var property in properties)
        {
            context[property] = new JObject { ["@id"] = Vocabulary + property, ["@type"] = type };
        }
    }

    [GeneratedRegex(
        @"\Ahttps?://([a-z-]+\.)?schema\.org(/|/docs/jsonldcontext\.json(ld)?|/version/[^/]+/schemaorgcontext\.jsonld)?#?\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Address();
}
