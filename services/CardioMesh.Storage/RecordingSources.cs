using CardioMesh.V1;

namespace CardioMesh.Storage;

public static class RecordingSources
{
    // A loop, because a query would allocate several times for every batch.
    public static Source? FindSource(this Recording recording, string id)
    {
        for (var i = 0; i < recording.Sources.Count; i++)
        {
            if (recording.Sources[i].Id == id)
            {
                return recording.Sources[i];
            }
        }

        return null;
    }
}
