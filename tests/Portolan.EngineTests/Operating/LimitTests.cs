using System.Diagnostics;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.EngineTests.Operating;

public sealed class LimitTests
{
    [Fact]
    public async Task Just_past_each_limit_a_request_is_refused_and_the_proxy_lives_on_in_256_MB()
    {
        var start = new ProcessStartInfo(ProxyProcess.Binary) { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x10000000" } };
        await using var proxy = await ProxyProcess.StartAsync(start);
        const string Step = "ex:year";
        (int Edge, Func<int, Task<HttpResponseMessage>> Ask)[] limits =
        [
            (65_536, length => RegionAsync(Step.PadLeft(length))),
            (2_000, steps => RegionAsync($"{Step}{{{steps}}}")),
            (5_000_000, nodes => RegionAsync(Step, ("max-nodes", $"{nodes}"))),
            (600, seconds => RegionAsync(Step, ("timeout", $"{seconds}"))),
            (2_000, edges => proxy.PostAsync("/associations", ("node", "ex:C"), ("node", "ex:Lisp"), ("budget", $"{edges}"))),
        ];

        foreach (var (edge, ask) in limits)
        {
            using var past = await ask(edge + 1);
            Assert.InRange((int)past.StatusCode, 400, 499);
            Assert.Contains($"{edge}", (await past.Content.ReadAsStringAsync()).Replace(",", ""));
            Assert.Contains("pt:complete true", await Http.TextAsync(await ask(edge)));
        }

        Task<HttpResponseMessage> RegionAsync(string expression, params (string, string)[] more) =>
            proxy.PostAsync("/region", [("seed", "ex:C"), ("expr", expression), .. more]);
    }
}
