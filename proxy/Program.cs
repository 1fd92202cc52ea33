return await Portolan.Proxy.Cli.CommandLine.RunAsync(args, Console.Error);
