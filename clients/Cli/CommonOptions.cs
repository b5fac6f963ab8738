using System.CommandLine;

namespace FabricRag.Cli;

/// <summary>The options that every command takes, and the kinds of option that several do.</summary>
internal static class CommonOptions
{
    public static readonly Option<string> Collection = new("--collection", "-c")
    {
        Description = "The collection to work on. Search and ask take several, each after its own --collection. [default: default]",
        HelpName = "name",
        Recursive = true,
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result => result.Tokens[0].Value,
        Validators =
        {
            result =>
            {
                // An unset shell variable must not turn into the default collection.
                if (result.Tokens.Any(token => token.Value.Length == 0))
                {
                    result.AddError("--collection needs a name.");
                }
            },
        },
    };

    public static readonly Option<bool> Json = new("--json") { Description = "Write one line of JSON for each item.", Recursive = true, Arity = ArgumentArity.Zero };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>An option that may be given several times, with one value each time.</summary>
    public static Option<string[]> Repeated(string name, string valueName, string description) =>
        new(name) { Description = $"{description} May be repeated.", HelpName = valueName };

    public static Option<int?> Number(string name, int least, int most, string description) => new(name)
    {
        Description = description,
        HelpName = "n",
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[^1].Value, out var number) || number < least || number > most)
            {
                result.AddError($"{name} takes a whole number from {least} to {most}.");
            }

            return number;
        },
    };

    /// <summary>An option whose value is one of a few words.</summary>
    public static Option<T> Choice<T>(string name, string description, params (string Word, T Value)[] choices) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', choices.Select(choice => choice.Word)),
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            var chosen = Array.Find(choices, choice => choice.Word == result.Tokens[^1].Value);
            if (chosen.Word is null)
            {
                result.AddError($"{name} takes one of: {string.Join(", ", choices.Select(choice => choice.Word))}.");
            }

            return chosen.Value;
        },
    };
}
