using CardioMesh.Formats;

namespace CardioMesh.Transfer.Import;

/// <param name="Path">Within the folder, with <c>/</c> between its parts.</param>
/// <param name="Read">Throws a refusal where the file cannot be read.</param>
/// <param name="Location">Where it lies on this machine.</param>
public sealed record ImportFile(string Path, string Location, Func<FileContents> Read)
{
    /// <summary>Where all the files of its recording lie, if it has several.</summary>
    public IReadOnlyList<string> Parts { get; init; } = [Location];

    public string Name => Path[(Path.LastIndexOf('/') + 1)..];
}

/// <summary>What a person says of a subject, a visit or a file. Whatever is empty stays as it was guessed.</summary>
public sealed record Choice
{
    public string Subject { get; init; } = "";

    /// <summary>A visit's id or its name.</summary>
    public string Visit { get; init; } = "";

    /// <summary>For a new subject.</summary>
    public string Site { get; init; } = "";

    /// <summary>For a subject who has none yet.</summary>
    public string Group { get; init; } = "";

    public bool IsLeftOut { get; init; }

    /// <summary>This choice, with its gaps filled from a more general one.</summary>
    public Choice Or(Choice general) => new()
    {
        Subject = Subject is "" ? general.Subject : Subject,
        Visit = Visit is "" ? general.Visit : Visit,
        Site = Site is "" ? general.Site : Site,
        Group = Group is "" ? general.Group : Group,
        IsLeftOut = IsLeftOut || general.IsLeftOut,
    };
}

/// <summary>Gives the corrections for a file's path, and for the subject and visit that the path suggests.</summary>
public delegate Choice ImportChoices(string path, string foundSubject, string foundVisit);
