using Spectre.Console;

namespace CardioMesh.Cli.Output;

/// <summary>Output for a person. Text from files and callers is never taken for markup or control codes.</summary>
internal static class Terminal
{
    public static void Line(string text = "") => System.Console.WriteLine(Printable(text));

    /// <summary>Goes to standard error, so that it never mixes with JSON.</summary>
    public static void Note(string text) => System.Console.Error.WriteLine(Printable(text));

    public static void Warnings(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Line($"warning: {warning}");
        }
    }

    public static void Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        table.AddColumns([.. headers.Select(header => new TableColumn(new Text(Printable(header))))]);
        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings());
        if (System.Console.IsOutputRedirected)
        {
            // A pipe has no width to wrap at.
            console.Profile.Width = 240;
        }

        console.Write(table);
    }

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
