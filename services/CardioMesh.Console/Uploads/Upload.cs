using CardioMesh.Core;
using CardioMesh.Formats;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Web.Uploads;

/// <summary>One recording's files, in a private folder for as long as it takes to read them.</summary>
internal sealed class Upload : IDisposable
{
    private const int MaxFiles = 16;
    private const int MaxNameLength = 200;

    private readonly List<IFormFile> files;
    private readonly IFormFile main;
    private readonly DirectoryInfo folder;

    public Upload(IFormFileCollection posted)
    {
        files = [.. posted.Where(file => file.FileName != "")];
        var header = files.Find(file => file.FileName.EndsWith(".hea", StringComparison.OrdinalIgnoreCase));
        main = (files is [var only] ? only : files.Count <= MaxFiles ? header : null)
            ?? throw RefusalException.BadOption(
                "file", "Choose one file, or a WFDB record's .hea file with its signal files.");
        folder = Directory.CreateTempSubdirectory("cardiomesh-upload-");
    }

    /// <summary>As the browser gave it: any text at all.</summary>
    public string Name => main.FileName;

    public async Task<FileContents> ReadAsync(ReadOptions options)
    {
        foreach (var file in files)
        {
            await using var copy = File.Create(PathOf(file));
            await file.CopyToAsync(copy, options.Cancellation);
        }

        try
        {
            return SignalFile.Read(PathOf(main), options);
        }
        catch (RefusalException refusal)
        {
            var message = refusal.Message.Replace(PathOf(main), Name)
                .Replace(folder.FullName + Path.DirectorySeparatorChar, "");
            throw new RefusalException(StatusCode.InvalidArgument, refusal.Reason, message);
        }
    }

    public void Dispose() => folder.Delete(recursive: true);

    /// <summary>
    /// A WFDB header names its signal files, so a plain name is kept. Any other never reaches the disk.
    /// </summary>
    private string PathOf(IFormFile file) =>
        Path.Combine(folder.FullName, IsPlain(file.FileName) ? file.FileName : $"upload {files.IndexOf(file)}");

    private static bool IsPlain(string name) =>
        name is { Length: <= MaxNameLength } and [not '.', ..]
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-');
}
