# From the root of the checkout: docker build -f docker/Dockerfile -t sablefish .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Build.targets Directory.Packages.props LICENSE ./
COPY packaging/licences packaging/licences
COPY configs configs
COPY samplers samplers
COPY src src
# The image is built without .git, from which the version would come.
ARG MinVerVersionOverride
RUN dotnet publish src/Sablefish.Bayes.Cli --use-current-runtime --no-self-contained -p:PublishReadyToRun=true -p:RunAnalyzers=false -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# A new volume takes this folder's owner.
RUN install -d -o "$APP_UID" -g "$APP_UID" /store
USER $APP_UID
WORKDIR /store
VOLUME /store
EXPOSE 8080
ENTRYPOINT ["/app/sablefish"]
# The service refuses this address unless SABLEFISH_TOKEN is set.
CMD ["serve", "--urls", "http://0.0.0.0:8080", "--store", "/store"]
