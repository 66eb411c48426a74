using CardioMesh.Core;
using CardioMesh.Formats;
using Grpc.Core;

namespace CardioMesh.Web.Uploads;

/// <param name="Path">As the browser gave it, with any folders: any text at all.</param>
/// <param name="Location">Where it lies on the server, which no message may tell.</param>
/// <param name="Problem">Why it was not kept.</param>
internal sealed record UploadedFile(string Path, string Location, RefusalException? Problem = null)
{
    /// <exception cref="RefusalException">It cannot be read.</exception>
    public FileContents Read(ReadOptions options)
    {
        try
        {
            return Problem is null ? SignalFile.Read(Location, options) : throw Problem;
        }
        catch (RefusalException refusal)
        {
            var folder = System.IO.Path.GetDirectoryName(Location) + System.IO.Path.DirectorySeparatorChar;
            var message = refusal.Message.Replace(Location, Path).Replace(folder, "");
            throw new RefusalException(StatusCode.InvalidArgument, refusal.Reason, message);
        }
    }
}
