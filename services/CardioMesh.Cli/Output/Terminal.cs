using System.Text;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.V1;
using Google.Protobuf;
using Spectre.Console;

namespace CardioMesh.Cli.Output;

/// <summary>Output for a person. Text from files and callers is never taken for markup or control codes.</summary>
internal static class Terminal
{
    // ANSI's graphic renditions.
    private const int Faint = 2, Red = 31, Green = 32, Yellow = 33;

    /// <summary>
    /// Files and pipes get UTF-8, as JSON must be, and not the console's code page. A Windows console gets UTF-16,
    /// which shows any letter and leaves its code page as it was.
    /// </summary>
    public static void UseUnicode()
    {
        if (OperatingSystem.IsWindows() && !(System.Console.IsOutputRedirected && System.Console.IsErrorRedirected))
        {
            System.Console.OutputEncoding = Encoding.Unicode;
        }

        if (System.Console.IsOutputRedirected)
        {
            System.Console.SetOut(new StreamWriter(System.Console.OpenStandardOutput()) { AutoFlush = true });
        }

        if (System.Console.IsErrorRedirected)
        {
            System.Console.SetError(new StreamWriter(System.Console.OpenStandardError()) { AutoFlush = true });
        }
    }

    public static void Line(string text = "") => System.Console.WriteLine(Printable(text));

    /// <summary>Goes to standard error, so that it never mixes with JSON.</summary>
    public static void Note(string text) => System.Console.Error.WriteLine(Printable(text));

    public static void Warnings(IEnumerable<string> warnings) => Warn(warnings, Line);

    /// <summary>A response's verdict, if it is of a kind that has one, and then its warnings, worst first.</summary>
    public static void Quality(IMessage response)
    {
        if (NoticeLists.QualityOf(response) is { Verdict: var verdict })
        {
            var colour = verdict switch { Verdict.Good => Green, Verdict.DoNotUse => Red, _ => Yellow };
            Coloured($"verdict: {QualityText.Of(verdict)}", colour);
        }

        foreach (var notice in Notices.Of(response))
        {
            var (lead, colour) = notice.Level switch
            {
                NoticeLevel.Note => ("note:", Faint),
                NoticeLevel.DoNotUse => ("warning: DO NOT USE.", Red),
                _ => ("warning:", Yellow),
            };
            Coloured($"{lead} {notice.Text}", colour);
        }
    }

    /// <summary>On standard error, for a command whose standard output may be a table.</summary>
    public static void NoteWarnings(IEnumerable<string> warnings) => Warn(warnings, Note);

    /// <summary>Each under its title. One without headers is a list of names and values.</summary>
    public static void Tables(params IEnumerable<ReportTable> tables)
    {
        foreach (var table in tables)
        {
            if (table.Title is not "")
            {
                Line(table.Title);
            }

            if (table is { Rows.Count: > 0, Headers.Count: > 0 })
            {
                Table(table);
            }
            else if (table.Rows.Count > 0)
            {
                Facts(table.Rows);
            }
        }
    }

    /// <summary>Without its title.</summary>
    public static void Table(ReportTable table) => Table(table.Headers, table.Rows);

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

    private static void Coloured(string text, int rendition)
    {
        var isShown = !System.Console.IsOutputRedirected
            && AnsiConsole.Profile.Capabilities is { Ansi: true, ColorSystem: not ColorSystem.NoColors };
        System.Console.WriteLine(isShown ? $"\e[{rendition}m{Printable(text)}\e[0m" : Printable(text));
    }

    private static void Warn(IEnumerable<string> warnings, Action<string> write)
    {
        foreach (var warning in warnings)
        {
            write($"warning: {warning}");
        }
    }

    private static void Facts(IReadOnlyList<IReadOnlyList<string>> rows)
    {
        var width = rows.Max(row => row[0].Length);
        foreach (var row in rows)
        {
            Line($"  {row[0].PadRight(width)}   {row[1]}");
        }

        Line();
    }
}
