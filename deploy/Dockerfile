# From the repository's root: docker build -f deploy/Dockerfile -t cardiomesh:0.1.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.*.props README.md ./
COPY protos protos
COPY services services
RUN dotnet publish services/CardioMesh.Cli -c Release --use-current-runtime --no-self-contained -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -o "$APP_UID" /data
USER $APP_UID
ENV CARDIOMESH_DataFolder=/data
EXPOSE 5050 5080
ENTRYPOINT ["/app/cardiomesh"]
CMD ["serve", "--address=0.0.0.0"]
