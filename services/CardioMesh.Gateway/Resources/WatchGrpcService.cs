using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Gateway.Resources;

internal sealed class WatchGrpcService(EventStore events, ResourceLookup lookup, IHostApplicationLifetime lifetime)
    : WatchService.WatchServiceBase
{
    [Requires(Right.Read)]
    public override async Task Watch(
        WatchRequest request, IServerStreamWriter<WatchResponse> responseStream, ServerCallContext context)
    {
        var (parent, view) = (ResourceName.ParseAny(request.Parent), ResultViews.Check(request.View));
        await lookup.RequireAsync(parent);
        var start = Paging.PositionOf(request.ResumeToken, "resume_token");
        await context.WriteResponseHeadersAsync([]);
        if (request is { OnlyNew: true, ResumeToken: "" })
        {
            start = await events.LastPositionAsync(parent);
            await responseStream.WriteAsync(new WatchResponse { ResumeToken = Paging.TokenOf(start) });
        }

        await LongStream.RunAsync(context, lifetime, async ending =>
        {
            await foreach (var (position, next) in events.FollowAsync(parent, context.Caller().Site, start, ending))
            {
                next.ResumeToken = Paging.TokenOf(position);
                next.Result?.In(view);
                await responseStream.WriteAsync(next, ending);
            }
        });
    }
}
