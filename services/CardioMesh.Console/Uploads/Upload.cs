using System.Buffers;
using System.Text;
using CardioMesh.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.WebUtilities;

namespace CardioMesh.Web.Uploads;

/// <summary>Marks an endpoint whose form has files: one recording's, or a whole folder's.</summary>
internal sealed record TakesFiles(bool AreMany);

/// <summary>Streams a form's files into a private folder, which lasts until the response is sent.</summary>
internal sealed class Upload(TakesFiles kind, Limits limits) : IDisposable
{
    private const int MaxNameLength = 200, MaxFieldLength = 1 << 16, BytesBesideEachFile = 1 << 11;

    private readonly List<UploadedFile> files = [];
    private readonly Dictionary<string, DirectoryInfo> folders = [];
    private readonly Lazy<DirectoryInfo> root = new(() => Directory.CreateTempSubdirectory("cardiomesh-upload-"));

    public IReadOnlyList<UploadedFile> Files => files;

    /// <summary>Of the whole request.</summary>
    public long MaxBytes => Bound.Bytes + BytesBesideFiles;

    private long BytesBesideFiles =>
        MaxFieldLength + (kind.AreMany ? (long)limits.MaxUploadFiles * BytesBesideEachFile : 0);

    private (string Name, long Bytes) Bound => kind.AreMany
        ? (nameof(Limits.MaxUploadBytes), limits.MaxUploadBytes)
        : (nameof(Limits.MaxFileBytes), limits.MaxFileBytes);

    /// <returns>The form's other inputs.</returns>
    /// <exception cref="RefusalException">There is too much, or there are too many.</exception>
    public async Task<IFormCollection> ReceiveAsync(HttpContext http)
    {
        if (http.Request.ContentLength is { } length && length > MaxBytes)
        {
            throw RefusalException.OverLimit($"The upload has {length:N0} bytes", Bound.Name, Bound.Bytes);
        }

        http.Response.RegisterForDispose(this);
        var (fields, room) = (default(KeyValueAccumulator), BytesBesideFiles);
        var reader = new MultipartReader(http.Request.GetMultipartBoundary(), http.Request.Body);
        while (await reader.ReadNextSectionAsync(http.RequestAborted) is { } section)
        {
            if (section.AsFileSection() is { } file)
            {
                await KeepAsync(file.FileName, section.Body, http.RequestAborted);
            }
            else if (section.AsFormDataSection() is { } field)
            {
                using var text = new MemoryStream();
                room -= field.Name.Length + 1;
                room -= await CopyAsync(section.Body, text, Math.Min(room, MaxFieldLength), http.RequestAborted)
                    ?? throw new InvalidDataException("Its inputs are too long.");
                fields.Append(field.Name, Encoding.UTF8.GetString(text.ToArray()));
            }
        }

        return new FormCollection(fields.GetResults());
    }

    public void Dispose()
    {
        if (root.IsValueCreated)
        {
            root.Value.Delete(recursive: true);
        }
    }

    /// <returns>The number of bytes, or null as soon as there are too many.</returns>
    private static async Task<long?> CopyAsync(Stream from, Stream to, long most, CancellationToken token)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(1 << 16);
        var count = 0L;
        while (count <= most && await from.ReadAsync(buffer.Memory, token) is > 0 and var read)
        {
            count += read;
            await to.WriteAsync(buffer.Memory[..read], token);
        }

        return count <= most ? count : null;
    }

    private static bool IsPlain(string name) =>
        name is { Length: <= MaxNameLength } and [not '.', ..]
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-');

    private async Task KeepAsync(string path, Stream contents, CancellationToken token)
    {
        if (files.Count == limits.MaxUploadFiles)
        {
            throw RefusalException.OverLimit(
                "The upload has too many files", nameof(Limits.MaxUploadFiles), limits.MaxUploadFiles);
        }

        var location = LocationOf(path);
        await using (var copy = File.Create(location))
        {
            if (await CopyAsync(contents, copy, limits.MaxFileBytes, token) is not null)
            {
                files.Add(new(path, location));
                return;
            }
        }

        File.Delete(location);
        var tooLarge = RefusalException.OverLimit(
            "The file has too many bytes", nameof(Limits.MaxFileBytes), limits.MaxFileBytes);
        files.Add(new(path, location, tooLarge));
    }

    /// <summary>
    /// A WFDB header names the signal files beside it, so a plain name is kept. Any other name, and that of a folder,
    /// never reaches the disk.
    /// </summary>
    private string LocationOf(string path)
    {
        var (parent, name) = (path[..(path.LastIndexOf('/') + 1)], path[(path.LastIndexOf('/') + 1)..]);
        if (!folders.TryGetValue(parent, out var folder))
        {
            folders[parent] = folder = root.Value.CreateSubdirectory($"{folders.Count}");
        }

        var isKept = IsPlain(name) && !File.Exists(Path.Combine(folder.FullName, name));
        return Path.Combine(folder.FullName, isKept ? name : $"upload {files.Count}");
    }
}
