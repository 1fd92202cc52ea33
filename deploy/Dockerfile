# Build from the repository's root: docker build -f deploy/Dockerfile -t portolan .
ARG NODE_IMAGE=docker.io/library/node:22-bookworm-slim
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
# A chiseled image has no shell and no ICU. Portolan is built with invariant globalization, and needs neither.
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled

FROM ${NODE_IMAGE} AS node

FROM ${SDK_IMAGE} AS build
COPY --from=node /usr/local /usr/local
WORKDIR /source
COPY . .
# Naming the platform leaves out the native libraries of all the others.
RUN dotnet publish proxy -c Release -o /app --use-current-runtime --no-self-contained \
      --disable-build-servers -p:RunAnalyzers=false \
    && mkdir /cache

FROM ${RUNTIME_IMAGE}
COPY --from=build /app /app
COPY --from=build --chown=1654:1654 /cache /var/cache/portolan
ENV PORTOLAN_URLS=http://*:8080 PORTOLAN_CACHE_DIR=/var/cache/portolan PORTOLAN_LOG_FORMAT=json ASPNETCORE_HTTP_PORTS=
USER 1654
EXPOSE 8080
ENTRYPOINT ["/app/portolan"]
CMD ["serve"]
