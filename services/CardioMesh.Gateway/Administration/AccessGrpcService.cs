using System.Security.Cryptography;
using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Gateway.Resources;
using CardioMesh.Storage;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Gateway.Administration;

internal sealed class AccessGrpcService(ApiKeyStore keys, KeyRing ring, AuditLog audit, TimeProvider clock)
    : AccessService.AccessServiceBase
{
    private const string Collection = "apiKeys/";

    [Requires(Right.Administer)]
    public override async Task<ApiKey> CreateApiKey(CreateApiKeyRequest request, ServerCallContext context)
    {
        var key = new ApiKey(request.ApiKey ?? new ApiKey())
        {
            Name = Collection + RandomNumberGenerator.GetHexString(12, lowercase: true),
            Secret = Secrets.New(),
            CreateTime = clock.GetUtcNow().ToTimestamp(),
            RevokeTime = null,
        };
        RequestFields.CheckText(key.DisplayName, "display_name");
        if (Caller.Of(key.Name, key.Role, key.Study, key.Site).Role != Role.Administrator && ring.IsOpen)
        {
            throw RefusalException.BadOption(
                "role", "After the first key every call needs one, so create an administrator's key first.");
        }

        await keys.AddAsync(key, Secrets.Hash(key.Secret), context.Caller().Id);
        await ring.RefreshAsync();
        return key;
    }

    [Requires(Right.Administer)]
    public override async Task<ListApiKeysResponse> ListApiKeys(ListApiKeysRequest request, ServerCallContext context)
    {
        var (items, next) = await Paging.ByNameAsync(
            request.PageSize, request.PageToken, keys.ListAsync, item => item.Key.Name);
        return new ListApiKeysResponse { ApiKeys = { items.Select(item => item.Key) }, NextPageToken = next };
    }

    [Requires(Right.Administer)]
    public override async Task<ApiKey> RevokeApiKey(RevokeApiKeyRequest request, ServerCallContext context)
    {
        var key = await keys.RevokeAsync(RequestFields.NameIn(Collection, request.Name), context.Caller().Id);
        await ring.RefreshAsync();
        return key;
    }

    [Requires(Right.Administer)]
    public override async Task<ListAuditEntriesResponse> ListAuditEntries(
        ListAuditEntriesRequest request, ServerCallContext context)
    {
        var (items, next) = await Paging.ByPositionAsync(
            request.PageSize, request.PageToken, audit.ListAsync, item => item.Position);
        return new() { AuditEntries = { items.Select(item => item.Entry) }, NextPageToken = next };
    }

    [Requires(Right.Analyze)]
    public override Task<CallerScope> GetCaller(GetCallerRequest request, ServerCallContext context)
    {
        var (_, role, study, site) = context.Caller();
        return Task.FromResult(
            new CallerScope { Role = $"{role}".ToLowerInvariant(), Study = study?.Id ?? "", Site = site ?? "" });
    }
}
