using System.Text.RegularExpressions;
using FabricRag.Contracts;
using FabricRag.Query.Search;
using FabricRag.ServiceDefaults.Access;

namespace FabricRag.Query.Ask;

/// <summary>Replies to what people open with, such as "hello" or "what documents do you have?". It needs no model.</summary>
internal sealed partial class CollectionGuide(DocumentReader documents)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    private const int MostListed = 30;
    private const int MostListedInGreeting = 5;
    private const int MostCounted = 1000;

    /// <summary>Null for any other question.</summary>
    public async Task<Answer?> TryReplyAsync(AskRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var words = Pleasantry().Replace(request.Question, "").Trim();
        var isOnlyPleasantry = words.Length < request.Question.Trim().Length && !words.Any(char.IsLetterOrDigit);
        if (isOnlyPleasantry && Thanks().IsMatch(request.Question))
        {
            return About("You're welcome.");
        }

        if (isOnlyPleasantry || Help().IsMatch(words))
        {
            const string Greeting = "Hello. Ask me about these documents, and I will show you the passage that answers. "
                + "You can also say \"summarize\" and a document's name.";
            return About($"{Greeting}\n{await ListAsync(request, caller, MostListedInGreeting, cancellationToken)}");
        }

        return WhichDocuments().IsMatch(words) ? About(await ListAsync(request, caller, MostListed, cancellationToken)) : null;
    }

    /// <summary>The reply to a request for a summary that names no document.</summary>
    public async Task<Answer> AskWhichAsync(AskRequest request, Caller caller, CancellationToken cancellationToken) =>
        About($"Which document? Say \"summarize\" and its name.\n{await ListAsync(request, caller, MostListed, cancellationToken)}");

    private static Answer About(string text) =>
        new() { Answered = true, Kind = AnswerKind.About, Text = text, FinishReason = FinishReason.Complete };

    private async Task<string> ListAsync(AskRequest request, Caller caller, int most, CancellationToken cancellationToken)
    {
        var listed = await documents.ListAsync(request, caller, MostCounted + 1, cancellationToken);
        var spansCollections = caller.CollectionsOf(request).Count > 1;
        var names = listed.ConvertAll(document => spansCollections ? $"{document.Name} ({document.Collection})" : document.Name);
        var count = names.Count switch
        {
            0 when request.Filter?.CalculateSize() > 0 => "No document passes the filter.",
            0 => "There are no documents here yet.",
            1 => "There is 1 document:",
            > MostCounted => $"There are over {MostCounted} documents, such as:",
            _ => $"There are {names.Count} documents{(names.Count > most ? ", such as" : "")}:",
        };
        var lines = names.Order(StringComparer.OrdinalIgnoreCase).Take(most).Select(name => $"- {name}");
        return string.Join('\n', lines.Prepend(count));
    }

    [GeneratedRegex(
        """
        \A ( \W* ( ( hi | hey | hello | hiya | howdy | greetings | good\ (morning|afternoon|evening|day) | how\ are\ you(\ today)?
                   | hola | buen[oa]s\ (días|tardes) | hallo | guten\ (tag|morgen) | bonjour | salut | ciao | olá | привет
                   | (ok|okay|great|many)?\W*(thanks|thank\ you|thx)(\ (a\ lot|(so|very)\ much))? | gracias | danke | merci ) (\ (there|all))? \b
                 | 你好 | 您好 | 谢谢 | こんにちは ) )+ \W*
        """,
        Options)]
    private static partial Regex Pleasantry();

    [GeneratedRegex("thank|thx|gracias|danke|merci|谢谢", Options)]
    private static partial Regex Thanks();

    [GeneratedRegex(
        @"\A ( help(\ me)? | (who|what)\ are\ you | what\ can\ (you\ (do|help(\ me)?\ with)|i\ ask(\ you)?(\ about)?) | can\ you\ help(\ me)? ) \W* \z",
        Options)]
    private static partial Regex Help();

    // "Which documents do I need?" is a question for the documents.
    [GeneratedRegex(
        """
        \A \W* ( please\ )?
        ( ( what | which | how\ many ) \ ( (kinds?|sorts?)\ of\ )? ( doc(ument)?s | files | sources | pdfs )
            ( \ ( (do|can|have)\ you\ (have(\ access\ to)?|got|know(\ about)?|see|search|read) | (did|have)\ i\ (upload|add)(ed)?
                | are\ ( there | here | available | loaded | uploaded | indexed | in\ (here|(this|the|my)\ collection) ) ) )? ( \ here )?
        | ( list | show ) ( \ me )? ( \ (all|of|the|your|my) )* \ ( doc(ument)?s | files | sources )
        | what ( ['’]?s | \ is ) \ in \ ( here | (this|the)\ collection )
        | what\ do\ you\ know ( \ about )?
        | qué\ (documentos|archivos)\ (tienes|hay) | welche\ (dokumente|dateien)\ (hast\ du|gibt\ es) | 你?有(哪些|什么)(文档|文件) )
        \W* \z
        """,
        Options)]
    private static partial Regex WhichDocuments();
}
