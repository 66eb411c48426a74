using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Transfer;

public static class Pages
{
    /// <summary>Every page of a list call, merged into one response.</summary>
    /// <param name="fetch">Asks for the page of a token.</param>
    public static async Task<TPage> JoinAsync<TPage>(Func<string, AsyncUnaryCall<TPage>> fetch)
        where TPage : IMessage<TPage>, new()
    {
        var all = new TPage();
        var nextToken = all.Descriptor.FindFieldByName("next_page_token").Accessor;
        var token = "";
        do
        {
            all.MergeFrom(await fetch(token));
            token = (string)nextToken.GetValue(all);
            nextToken.Clear(all);
        }
        while (token.Length > 0);
        return all;
    }
}
