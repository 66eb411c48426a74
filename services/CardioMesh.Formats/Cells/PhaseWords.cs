namespace CardioMesh.Formats.Cells;

/// <summary>The words by which text under no marker's header is still known to name a phase of a test.</summary>
internal static class PhaseWords
{
    private static readonly HashSet<string> Words = Spelling.Set(
        """
        rest warmup exercise recovery cooldown baseline supine standing ruhe erwarmung aufwarmen belastung erholung
        repos echauffement exercice effort recuperation reposo calentamiento ejercicio recuperacion riposo riscaldamento
        esercizio recupero hvile vila oppvarming uppvarmning
        """);

    /// <summary>Whether the text is such a word, perhaps after one such as "Start".</summary>
    public static bool NamesPhase(string text) =>
        Words.Contains(string.Concat(
            Spelling.Words(text).SkipWhile(word => word is "start" or "stop" or "begin" or "end")));
}
