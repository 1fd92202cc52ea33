namespace Portolan.BrowserTests;

[Collection("Chromium")]
public sealed class LinkTests
{
    private const string Ex = Explorer.Sample;

    // These links are as version 1 wrote them, and must never be written again.
    [Theory]
    [InlineData(
        $"v=1&view=map&seed={Ex}Lisp&expr=ex:influenced%2B&results=false&top=16&hide={Ex}Rust&colour=namespace&spacing=2",
        "15 nodes"
    )]
    [InlineData(
        $"v=1&view=around&seed={Ex}Plankalkul&open={Ex}Konrad_Zuse+literals&open={Ex}ALGOL_58+{Ex}designer+%2B+0&lang=de",
        "10 nodes"
    )]
    [InlineData($"v=1&view=paths&from={Ex}CPL&to={Ex}C&length=3&direction=out&rank=rarity&path=0", "4 nodes")]
    public async Task A_version_1_link_opens_whole(string link, string size)
    {
        await using var explorer = await Explorer.StartAsync();

        await explorer.OpenAsync(link);

        await explorer.DrawsAsync(size);
    }
}
