using System.Globalization;
using FabricRag.Cli;

WarmUp.Start();

// Scripts get the same output in every locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;

return await CommandLine.RunAsync(args, Surroundings.OfThisProcess(), CancellationToken.None);
